package dev.undercurrent.filters.internal.math;

import java.util.Arrays;

/**
 * The hot path: loops over whole columns. {@link Sums} and {@link Elementary} have the rest of it.
 *
 * <p>Only operations that IEEE 754 defines exactly are used, so results don't depend on the JVM or the CPU. Each loop
 * is kept short, because HotSpot vectorises only the loops that it unrolls.
 */
public final class Kernels {
    private Kernels() {}

    /** Sets {@code out} to scale·x + shift. */
    public static void affine(double[] x, double scale, double shift, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = scale * x[i] + shift;
        }
    }

    /** The same, held between two bounds. */
    public static void affineWithin(double[] x, double scale, double shift, double low, double high, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.min(Math.max(scale * x[i] + shift, low), high);
        }
    }

    /** Sets {@code out} to x + shift, or to the floor if that is more. */
    public static void shiftAbove(double[] x, double shift, double floor, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.max(x[i] + shift, floor);
        }
    }

    /** The same for x + y + shift. */
    public static void sumAbove(double[] x, double[] y, double shift, double floor, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.max(x[i] + y[i] + shift, floor);
        }
    }

    /** Sets {@code out} to a·x + b·y. */
    public static void mix(double a, double[] x, double b, double[] y, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a * x[i] + b * y[i];
        }
    }

    /** Sets {@code out} to scale·(a − b)². */
    public static void squaredDifferences(double[] a, double[] b, double scale, double[] out) {
        for (int i = 0; i < out.length; i++) {
            double difference = a[i] - b[i];
            out[i] = scale * difference * difference;
        }
    }

    /** Moves each element of {@code out} towards that of {@code target}, by its share of the way. */
    public static void blend(double[] target, double[] shares, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += shares[i] * (target[i] - out[i]);
        }
    }

    /** In one pass, blends {@code out} and then sets it to a·x + b·out. */
    public static void blendAndMix(double[] target, double[] shares, double a, double[] x, double b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a * x[i] + b * (out[i] + shares[i] * (target[i] - out[i]));
        }
    }

    /** Fills {@code to} with the elements of {@code from}, from an offset on and round again. */
    public static void rotate(double[] from, int offset, double[] to) {
        for (int filled = 0, start = offset; filled < to.length; start = 0) {
            int count = Math.min(from.length - start, to.length - filled);
            System.arraycopy(from, start, to, filled, count);
            filled += count;
        }
    }

    /** Adds scale·x to {@code out}. */
    public static void addScaled(double[] x, double scale, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += scale * x[i];
        }
    }

    /** Adds scale·x² to {@code out}. */
    public static void addSquares(double[] x, double scale, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += scale * x[i] * x[i];
        }
    }

    public static void subtract(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] - b[i];
        }
    }

    public static void multiply(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] * b[i];
        }
    }

    public static void divide(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] / b[i];
        }
    }

    public static void divide(double a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a / b[i];
        }
    }

    public static void lesser(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.min(a[i], b[i]);
        }
    }

    public static void greater(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.max(a[i], b[i]);
        }
    }

    public static void magnitudes(double[] x, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.abs(x[i]);
        }
    }

    public static void roots(double[] x, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.sqrt(x[i]);
        }
    }

    public static void clamp(double[] x, double low, double high) {
        for (int i = 0; i < x.length; i++) {
            x[i] = Math.min(Math.max(x[i], low), high);
        }
    }

    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
    }

    public static void copy(double[][] from, double[][] to) {
        for (int c = 0; c < to.length; c++) {
            copy(from[c], to[c]);
        }
    }

    public static void gather(double[] from, int[] indices, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = from[indices[i]];
        }
    }

    public static void gather(double[][] from, int[] indices, double[][] to) {
        for (int c = 0; c < to.length; c++) {
            gather(from[c], indices, to[c]);
        }
    }

    /** Adds scale × the indexed elements of {@code from} to {@code out}. */
    public static void addGathered(double[] from, int[] indices, double scale, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += scale * from[indices[i]];
        }
    }

    /** Adds each of {@code values} to the element of {@code totals} that its index names. */
    public static void scatter(double[] values, int[] indices, double[] totals) {
        for (int i = 0; i < values.length; i++) {
            totals[indices[i]] += values[i];
        }
    }

    public static void identity(int[] indices) {
        for (int i = 0; i < indices.length; i++) {
            indices[i] = i;
        }
    }

    /** The largest element; NaN if any is. */
    public static double max(double[] x) {
        double max = Double.NEGATIVE_INFINITY;
        for (double value : x) {
            max = Math.max(max, value);
        }
        return max;
    }

    /** Sets {@code out} to weights·(x − centre). */
    public static void weightedDeviations(double[] weights, double[] x, double centre, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = weights[i] * (x[i] - centre);
        }
    }

    /** Copies the elements whose label is the given one. */
    public static void copyWhere(double[] labels, int label, double[] from, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] = labels[i] == label ? from[i] : to[i];
        }
    }

    /** Sets {@code out} to the sum of the rows, each times its weight. Four at a time spares loads and stores of it. */
    public static void combine(double[][] rows, double[] weights, double[] out) {
        Arrays.fill(out, 0);
        int r = 0;
        for (; r + 3 < rows.length; r += 4) {
            double[] a = rows[r];
            double[] b = rows[r + 1];
            double[] c = rows[r + 2];
            double[] d = rows[r + 3];
            double first = weights[r];
            double second = weights[r + 1];
            double third = weights[r + 2];
            double fourth = weights[r + 3];
            for (int i = 0; i < out.length; i++) {
                out[i] += (first * a[i] + second * b[i]) + (third * c[i] + fourth * d[i]);
            }
        }
        for (; r < rows.length; r++) {
            addScaled(rows[r], weights[r], out);
        }
    }

    /** A copy of one row of some columns. */
    public static double[] row(double[][] columns, int index) {
        double[] row = new double[columns.length];
        for (int c = 0; c < row.length; c++) {
            row[c] = columns[c][index];
        }
        return row;
    }

    /** Weights that are all the same, and sum to 1. */
    public static double[] equalWeights(int count) {
        double[] weights = new double[count];
        Arrays.fill(weights, 1.0 / count);
        return weights;
    }

    /** Whether any value is larger in size than a bound. NaN never is. */
    public static boolean exceed(double[] values, double magnitude) {
        for (double value : values) {
            if (Math.abs(value) > magnitude) {
                return true;
            }
        }
        return false;
    }
}
