package dev.undercurrent.filters.internal.math;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A normal distribution, held by the lower-triangular root L of its covariance L·Lᵀ. Neither matrix is ever changed.
 *
 * <p>A covariance cannot hold a variance of 1e-9 within one of 1e7, as a precise reading leaves under a wide prior: their
 * sum rounds to the larger. A root spans half as many orders of magnitude, and is updated by rotations alone.
 */
public record RootGaussian(DMatrixRMaj mean, DMatrixRMaj root) {
    public static RootGaussian of(Gaussian moments) {
        return new RootGaussian(moments.mean(), new Covariance(moments.covariance()).root());
    }

    /** The normal distribution with the mean and the covariance of a mixture. */
    public static RootGaussian ofMixture(List<RootGaussian> members, double[] weights) {
        DMatrixRMaj first = members.get(0).mean;
        int size = first.numRows;
        // Measured from one member, a level of 1e9 loses none of its last digits in the sum.
        DMatrixRMaj shift = new DMatrixRMaj(size, 1);
        for (int k = 0; k < weights.length; k++) {
            CommonOps_DDRM.addEquals(shift, weights[k], Matrices.minus(members.get(k).mean, first));
        }
        DMatrixRMaj mean = Matrices.plus(first, shift);
        DMatrixRMaj factor = new DMatrixRMaj(size, weights.length * (size + 1));
        for (int k = 0; k < weights.length; k++) {
            DMatrixRMaj own = Roots.beside(members.get(k).root, Matrices.minus(members.get(k).mean, mean));
            CommonOps_DDRM.scale(Math.sqrt(weights[k]), own);
            CommonOps_DDRM.insert(own, factor, 0, k * (size + 1));
        }
        return new RootGaussian(mean, Roots.triangular(factor, 0));
    }

    public int size() {
        return mean.numRows;
    }

    public double variance(int component) {
        double variance = 0;
        for (int k = 0; k <= component; k++) {
            variance += root.unsafe_get(component, k) * root.unsafe_get(component, k);
        }
        return variance;
    }

    public double sd(int component) {
        return Math.sqrt(variance(component));
    }

    public Gaussian moments() {
        return new Gaussian(mean, CommonOps_DDRM.multTransB(root, root, null));
    }

    /** The distribution of the map's output, when its input has this one. */
    public RootGaussian through(LinearMap map) {
        DMatrixRMaj factor =
                Roots.beside(Matrices.times(map.matrix(), root), map.noise().root());
        return new RootGaussian(map.mean(mean), Roots.triangular(factor, 0));
    }

    /** Sets one row of the leading columns of {@code out} to mean + L·z, for that row z of {@code standard}. */
    public void place(double[][] standard, int row, double[][] out) {
        for (int c = 0; c < size(); c++) {
            double deviation = 0;
            for (int k = 0; k <= c; k++) {
                deviation += root.unsafe_get(c, k) * standard[k][row];
            }
            out[c][row] = mean.data[c] + deviation;
        }
    }
}
