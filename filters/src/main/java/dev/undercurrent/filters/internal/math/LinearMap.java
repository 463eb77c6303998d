package dev.undercurrent.filters.internal.math;

import org.ejml.data.DMatrixRMaj;

/** The law of y = matrix·x + offset + noise, with normal noise: a linear transition, observation or regression. */
public record LinearMap(DMatrixRMaj matrix, DMatrixRMaj offset, Covariance noise) {
    /** A law that doesn't depend on x. */
    public static LinearMap constant(DMatrixRMaj mean, Covariance noise) {
        return new LinearMap(new DMatrixRMaj(mean.numRows, mean.numRows), mean, noise);
    }

    public static LinearMap scalar(double factor, double offset, double sd) {
        return new LinearMap(Matrices.column(factor), Matrices.column(offset), Covariance.ofSds(sd));
    }

    /** The best linear prediction of some components of {@code joint} from others. */
    public static LinearMap regression(Gaussian joint, int[] of, int[] on) {
        Gaussian inputs = joint.select(on);
        Gaussian outputs = joint.select(of);
        DMatrixRMaj slope = new Covariance(inputs.covariance()).divide(Matrices.select(joint.covariance(), of, on));
        return new LinearMap(
                slope,
                Matrices.minus(outputs.mean(), Matrices.times(slope, inputs.mean())),
                new Covariance(Matrices.minus(outputs.covariance(), Matrices.sandwich(slope, inputs.covariance()))));
    }

    public int size() {
        return matrix.numRows;
    }

    public DMatrixRMaj mean(DMatrixRMaj x) {
        return Matrices.plus(Matrices.times(matrix, x), offset);
    }

    /** The mean of one component of y. */
    public double mean(int component, double[] x) {
        double mean = offset.data[component];
        for (int c = 0; c < x.length; c++) {
            mean += matrix.unsafe_get(component, c) * x[c];
        }
        return mean;
    }

    /** Sets {@code out} to the mean of y for each row of the columns {@code x}. */
    public void means(double[][] x, double[][] out) {
        for (int row = 0; row < size(); row++) {
            Matrices.applyRow(matrix, row, x, offset.get(row), out[row]);
        }
    }

    /** The law of y when x has the given one. */
    public Gaussian apply(Gaussian x) {
        return new Gaussian(mean(x.mean()), Matrices.plus(Matrices.sandwich(matrix, x.covariance()), noise.matrix()));
    }

    /** The law of some components of y. */
    public LinearMap select(int[] components) {
        if (components.length == size()) {
            return this;
        }
        return new LinearMap(
                Matrices.select(matrix, components, Matrices.range(0, matrix.numCols)),
                Matrices.select(offset, components, new int[] {0}),
                noise.select(components));
    }

    /** The law of x given y, when x has the law {@code prior}: this map run backwards. */
    public LinearMap reverse(Gaussian prior) {
        Conditioning onOutput = Conditioning.of(prior.covariance(), this);
        DMatrixRMaj shift = Matrices.minus(prior.mean(), Matrices.times(onOutput.gain(), mean(prior.mean())));
        return new LinearMap(onOutput.gain(), shift, new Covariance(onOutput.posterior()));
    }
}
