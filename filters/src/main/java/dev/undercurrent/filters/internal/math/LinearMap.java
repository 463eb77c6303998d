package dev.undercurrent.filters.internal.math;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The distribution of y = matrix·x + offset + noise, with normal noise: a linear transition, observation or regression. */
public record LinearMap(DMatrixRMaj matrix, DMatrixRMaj offset, Covariance noise) {
    /** A distribution that doesn't depend on x. */
    public static LinearMap constant(DMatrixRMaj mean, Covariance noise) {
        return new LinearMap(new DMatrixRMaj(mean.numRows, mean.numRows), mean, noise);
    }

    public static LinearMap noiseless(DMatrixRMaj matrix, DMatrixRMaj offset) {
        return new LinearMap(matrix, offset, Covariance.ofSds(new double[matrix.numRows]));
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

    /** The distribution of y when x has the given one. */
    public Gaussian apply(Gaussian x) {
        return new Gaussian(mean(x.mean()), Matrices.plus(Matrices.sandwich(matrix, x.covariance()), noise.matrix()));
    }

    /** The distribution of some components of y. */
    public LinearMap select(int[] components) {
        if (components.length == size()) {
            return this;
        }
        return new LinearMap(
                Matrices.select(matrix, components, Matrices.range(0, matrix.numCols)),
                Matrices.select(offset, components, new int[] {0}),
                noise.select(components));
    }

    /** The distribution of x given y, when x has the distribution {@code prior}: this map run backwards. */
    public LinearMap reverse(Gaussian prior) {
        Conditioning onOutput = Conditioning.of(prior.covariance(), this);
        DMatrixRMaj shift = Matrices.minus(prior.mean(), Matrices.times(onOutput.gain(), mean(prior.mean())));
        return new LinearMap(onOutput.gain(), shift, new Covariance(onOutput.posterior()));
    }

    /**
     * The stationary distribution of a transition, if it has one. The transition is composed with itself, which doubles
     * its number of steps, until it has forgotten where it started.
     */
    public Optional<LinearMap> stationary() {
        LinearMap steps = this;
        for (int doubling = 0; doubling < 32 && CommonOps_DDRM.elementSumAbs(steps.matrix()) < 1e50; doubling++) {
            if (CommonOps_DDRM.elementMaxAbs(steps.matrix()) < 1e-100) {
                return Optional.of(constant(steps.offset(), steps.noise()));
            }
            Gaussian twice =
                    steps.apply(new Gaussian(steps.offset(), steps.noise().matrix()));
            steps = new LinearMap(
                    Matrices.times(steps.matrix(), steps.matrix()), twice.mean(), new Covariance(twice.covariance()));
        }
        return Optional.empty();
    }

    /** The form in which a trained filter's settings hold it, with the matrix under the given key. */
    public Map<String, Object> toSettings(String matrixKey) {
        Map<String, Object> settings = new TreeMap<>();
        settings.put(matrixKey, Matrices.toLists(matrix));
        settings.put("offset", Matrices.toList(offset.data));
        settings.put("covariance", Matrices.toLists(noise.matrix()));
        return settings;
    }
}
