package dev.undercurrent.filters.internal.math;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Triangular roots of covariances, found from their factors without ever forming the covariance. */
final class Roots {
    /** A component is determined by those before it if they leave less than this share of its standard deviation. */
    private static final double NEGLIGIBLE = 1e-12;

    private Roots() {}

    /** The factor of the sum of two covariances, given one of each. */
    static DMatrixRMaj beside(DMatrixRMaj left, DMatrixRMaj right) {
        DMatrixRMaj both = new DMatrixRMaj(left.numRows, left.numCols + right.numCols);
        CommonOps_DDRM.insert(left, both, 0, 0);
        CommonOps_DDRM.insert(right, both, 0, left.numCols);
        return both;
    }

    /**
     * The lower-triangular L with L·Lᵀ = A·Aᵀ, by Givens rotations of the columns of A, which is overwritten. As in {@link
     * Covariance}, a component that those before it determine gets a zero column.
     *
     * @param divisors how many of the first components will be divided by, and so must not keep a pivot that is rounding
     *     error alone
     */
    static DMatrixRMaj triangular(DMatrixRMaj factor, int divisors) {
        DMatrixRMaj root = new DMatrixRMaj(factor.numRows, factor.numRows);
        int free = 0;
        for (int row = 0; row < factor.numRows && free < factor.numCols; row++) {
            // From the last column back, the rotations leave a triangle to their right a triangle.
            for (int column = factor.numCols - 1; column > free; column--) {
                rotate(factor, row, free, column);
            }
            double pivot = factor.unsafe_get(row, free);
            if (pivot == 0 || (row < divisors && Math.abs(pivot) < NEGLIGIBLE * largest(factor, row))) {
                continue;
            }
            for (int below = row; below < factor.numRows; below++) {
                root.unsafe_set(below, row, Math.signum(pivot) * factor.unsafe_get(below, free));
            }
            free++;
        }
        return root;
    }

    private static double largest(DMatrixRMaj a, int row) {
        double largest = 0;
        for (int column = 0; column < a.numCols; column++) {
            largest = Math.max(largest, Math.abs(a.unsafe_get(row, column)));
        }
        return largest;
    }

    /** Rotates two columns so that the second has a zero in this row. Both are zero in the rows above it. */
    private static void rotate(DMatrixRMaj a, int row, int kept, int cleared) {
        double x = a.unsafe_get(row, kept);
        double y = a.unsafe_get(row, cleared);
        double length = Math.sqrt(x * x + y * y);
        if (y == 0 || length == 0) {
            return;
        }
        double cos = x / length;
        double sin = y / length;
        a.unsafe_set(row, kept, length);
        a.unsafe_set(row, cleared, 0);
        for (int below = row + 1; below < a.numRows; below++) {
            double first = a.unsafe_get(below, kept);
            double second = a.unsafe_get(below, cleared);
            a.unsafe_set(below, kept, cos * first + sin * second);
            a.unsafe_set(below, cleared, cos * second - sin * first);
        }
    }

    /** Replaces A by A·L⁻¹, and returns it. A component that the others determine has a zero on L's diagonal, and gets zeros. */
    static DMatrixRMaj divide(DMatrixRMaj a, DMatrixRMaj root) {
        for (int row = 0; row < a.numRows; row++) {
            for (int c = root.numRows - 1; c >= 0; c--) {
                double rest = a.get(row, c);
                for (int k = c + 1; k < root.numRows; k++) {
                    rest -= a.get(row, k) * root.get(k, c);
                }
                a.set(row, c, root.get(c, c) == 0 ? 0 : rest / root.get(c, c));
            }
        }
        return a;
    }
}
