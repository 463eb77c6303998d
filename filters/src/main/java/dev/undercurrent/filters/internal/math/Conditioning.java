package dev.undercurrent.filters.internal.math;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What observing y, a linear map of x, does to a normal distribution of x, apart from its mean.
 *
 * @param innovation the covariance of y before it is seen
 * @param gain how far the mean of x moves for each unit by which y exceeds its own
 * @param posterior the covariance of x afterwards
 */
public record Conditioning(Covariance innovation, DMatrixRMaj gain, DMatrixRMaj posterior) {
    public static Conditioning of(DMatrixRMaj prior, LinearMap map) {
        DMatrixRMaj h = map.matrix();
        DMatrixRMaj noise = map.noise().matrix();
        Covariance innovation = new Covariance(Matrices.plus(Matrices.sandwich(h, prior), noise));
        DMatrixRMaj gain = innovation.divide(CommonOps_DDRM.multTransB(prior, h, null));
        // Joseph's form is a sum of two covariances, so rounding cannot make it negative as it can P − KHP.
        DMatrixRMaj kept = Matrices.minus(CommonOps_DDRM.identity(prior.numRows), Matrices.times(gain, h));
        return new Conditioning(
                innovation, gain, Matrices.plus(Matrices.sandwich(kept, prior), Matrices.sandwich(gain, noise)));
    }

    /** The distribution of x, whose mean was {@code mean}, once y has exceeded its mean by {@code residual}. */
    public Gaussian update(DMatrixRMaj mean, DMatrixRMaj residual) {
        return new Gaussian(Matrices.plus(mean, Matrices.times(gain, residual)), posterior);
    }

    public double logDensity(DMatrixRMaj residual) {
        return innovation.logPeak() + innovation.logKernel(residual.data.clone());
    }
}
