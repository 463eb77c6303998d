package dev.undercurrent.filters.internal.math;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The square-root Kalman update. With y a linear map of x, the root of the joint distribution of (y, x) is [[A, 0], [B,
 * C]]: A is the root of y, B·A⁻¹ is the gain, and C is the root of x once y is known.
 */
public final class KalmanUpdate {
    private final RootGaussian prior;
    private final RootGaussian predicted;
    private final DMatrixRMaj crossRoot;
    private final DMatrixRMaj posteriorRoot;

    public KalmanUpdate(RootGaussian prior, LinearMap map) {
        this.prior = prior;
        int seen = map.size();
        int all = seen + prior.size();
        DMatrixRMaj factor = new DMatrixRMaj(all, all);
        CommonOps_DDRM.insert(map.noise().root(), factor, 0, 0);
        CommonOps_DDRM.insert(Matrices.times(map.matrix(), prior.root()), factor, 0, seen);
        CommonOps_DDRM.insert(prior.root(), factor, seen, seen);
        DMatrixRMaj joint = Roots.triangular(factor, map.noise().singular() ? seen : 0);
        predicted = new RootGaussian(map.mean(prior.mean()), CommonOps_DDRM.extract(joint, 0, seen, 0, seen));
        crossRoot = CommonOps_DDRM.extract(joint, seen, all, 0, seen);
        posteriorRoot = CommonOps_DDRM.extract(joint, seen, all, seen, all);
    }

    /** The distribution of y before it is seen. */
    public RootGaussian predicted() {
        return predicted;
    }

    /** A⁻¹·(y − its mean), which is standard normal if the prediction is right. */
    public DMatrixRMaj innovations(DMatrixRMaj y) {
        DMatrixRMaj root = predicted.root();
        DMatrixRMaj scores = Matrices.minus(y, predicted.mean());
        for (int row = 0; row < root.numRows; row++) {
            for (int column = 0; column < row; column++) {
                scores.data[row] -= root.unsafe_get(row, column) * scores.data[column];
            }
            scores.data[row] /= root.unsafe_get(row, row);
        }
        return scores;
    }

    /** The log-density of the y that has these {@link #innovations}. */
    public double logDensity(DMatrixRMaj innovations) {
        double logDensity = 0;
        for (int c = 0; c < innovations.numRows; c++) {
            logDensity -= 0.5 * innovations.data[c] * innovations.data[c]
                    + Elementary.log(predicted.root().unsafe_get(c, c))
                    + Normal.LOG_SQRT_2_PI;
        }
        return logDensity;
    }

    /** The distribution of x, given the y that has these {@link #innovations}. */
    public RootGaussian posterior(DMatrixRMaj innovations) {
        return new RootGaussian(Matrices.plus(prior.mean(), Matrices.times(crossRoot, innovations)), posteriorRoot);
    }

    /** The distribution of x given any y: the map run backwards. It ignores a component of y that the others determine. */
    public LinearMap reversed() {
        DMatrixRMaj gain = Roots.divide(crossRoot.copy(), predicted.root());
        return new LinearMap(
                gain,
                Matrices.minus(prior.mean(), Matrices.times(gain, predicted.mean())),
                Covariance.ofRoot(posteriorRoot));
    }
}
