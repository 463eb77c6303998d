package dev.undercurrent.filters.internal.math;

import org.ejml.data.DMatrixRMaj;

/** A normal distribution, or the first two moments of any distribution. Neither matrix is ever changed. */
public record Gaussian(DMatrixRMaj mean, DMatrixRMaj covariance) {
    /** The point mass at the origin. */
    public static Gaussian zero(int size) {
        return new Gaussian(new DMatrixRMaj(size, 1), new DMatrixRMaj(size, size));
    }

    public double sd(int component) {
        return Math.sqrt(Math.max(0, covariance.get(component, component)));
    }

    public Gaussian select(int[] components) {
        return new Gaussian(
                Matrices.select(mean, components, new int[] {0}), Matrices.select(covariance, components, components));
    }

    /** The moments of the first columns, under weights that sum to 1. */
    public static Gaussian of(double[][] columns, int size, double[] weights) {
        Gaussian distribution = zero(size);
        double[][] deviations = new double[size][weights.length];
        double[] weighted = new double[weights.length];
        for (int a = 0; a < size; a++) {
            Kernels.affine(columns[a], 1, -columns[a][0], deviations[a]);
            distribution.mean.set(a, columns[a][0] + Sums.dot(weights, deviations[a]));
            Kernels.affine(columns[a], 1, -distribution.mean.get(a), deviations[a]);
            Kernels.multiply(weights, deviations[a], weighted);
            for (int b = 0; b <= a; b++) {
                distribution.covariance.set(a, b, Sums.dot(weighted, deviations[b]));
                distribution.covariance.set(b, a, distribution.covariance.get(a, b));
            }
        }
        return distribution;
    }
}
