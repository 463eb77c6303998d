package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Weighted sums of a vector and its outer product, taken about a fixed centre so that they keep their digits. */
final class Moments {
    private final double[] centre;
    private final DMatrixRMaj sums;
    private final DMatrixRMaj products;
    private double weight;

    Moments(double[] centre) {
        this.centre = centre;
        sums = new DMatrixRMaj(centre.length, 1);
        products = new DMatrixRMaj(centre.length, centre.length);
    }

    /** Adds the rows of columns from which the centre has already been taken. */
    void add(double[][] centred, double[] weights) {
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[] weighted = scratch.column();
            weight += Sums.sum(weights);
            for (int a = 0; a < centre.length; a++) {
                Kernels.multiply(weights, centred[a], weighted);
                sums.add(a, 0, Sums.sum(weighted));
                for (int b = 0; b <= a; b++) {
                    products.add(a, b, Sums.dot(weighted, centred[b]));
                    products.set(b, a, products.get(a, b));
                }
            }
        }
    }

    /** Adds the other's sample, scaled to the given total weight. */
    void add(Moments other, double totalWeight) {
        CommonOps_DDRM.addEquals(sums, totalWeight / other.weight, other.sums);
        CommonOps_DDRM.addEquals(products, totalWeight / other.weight, other.products);
        weight += totalWeight;
    }

    double weight() {
        return weight;
    }

    Gaussian distribution() {
        DMatrixRMaj shift = sums.copy();
        DMatrixRMaj covariance = products.copy();
        CommonOps_DDRM.divide(shift, weight);
        CommonOps_DDRM.divide(covariance, weight);
        return new Gaussian(
                Matrices.plus(Matrices.column(centre), shift),
                Matrices.minus(covariance, CommonOps_DDRM.multTransB(shift, shift, null)));
    }
}
