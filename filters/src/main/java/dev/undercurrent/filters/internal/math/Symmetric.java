package dev.undercurrent.filters.internal.math;

import org.ejml.data.DMatrixRMaj;

/** A symmetric matrix, of which only the lower triangle is kept, row after row in one array. */
public final class Symmetric {
    private final int size;
    private final double[] entries;

    /** A matrix of zeros. */
    public Symmetric(int size) {
        this.size = size;
        entries = new double[start(size)];
    }

    /** Where a row starts in the {@link #entries}. */
    public static int start(int row) {
        return row * (row + 1) / 2;
    }

    /** The array itself. */
    public double[] entries() {
        return entries;
    }

    public DMatrixRMaj dense() {
        DMatrixRMaj dense = new DMatrixRMaj(size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                dense.set(i, j, entries[start(i) + j]);
                dense.set(j, i, entries[start(i) + j]);
            }
        }
        return dense;
    }

    /** This matrix times a vector, which is quicker the more zeros that has. */
    public double[] times(double[] x) {
        double[] product = new double[size];
        for (int i = 0; i < size; i++) {
            double weight = x[i];
            if (weight != 0) {
                int row = start(i);
                for (int j = 0; j < i; j++) {
                    product[j] += weight * entries[row + j];
                }
                for (int j = i, at = row + i; j < size; at += ++j) {
                    product[j] += weight * entries[at];
                }
            }
        }
        return product;
    }

    /** xᵀ times this matrix times x, likewise. */
    public double quadratic(double[] x) {
        int[] used = new int[size];
        int count = 0;
        double sum = 0;
        for (int i = 0; i < size; i++) {
            if (x[i] != 0) {
                int row = start(i);
                double before = 0;
                for (int k = 0; k < count; k++) {
                    before += x[used[k]] * entries[row + used[k]];
                }
                sum += x[i] * (2 * before + x[i] * entries[row + i]);
                used[count++] = i;
            }
        }
        return sum;
    }

    /** Adds a multiple of x·xᵀ. */
    public void addOuter(double factor, double[] x) {
        for (int i = 0; i < size; i++) {
            int row = start(i);
            double scaled = factor * x[i];
            for (int j = 0; j <= i; j++) {
                entries[row + j] += scaled * x[j];
            }
        }
    }
}
