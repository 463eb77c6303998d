package dev.undercurrent.filters.internal.math;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The hot path: loops over whole columns.
 *
 * <p>Only operations that IEEE 754 defines exactly are used, so results don't depend on the JVM or the CPU. Each loop
 * is kept short, because HotSpot vectorises only the loops that it unrolls.
 */
public final class Kernels {
    /** {@link #exp} saturates beyond this magnitude, so that it gives neither 0 nor infinity. */
    public static final double EXP_LIMIT = 700;

    private static final long SQRT_HALF_BITS = Double.doubleToLongBits(0.7071067811865476);
    private static final double LN_2 = 0.6931471805599453;

    /** Adding this leaves a number's nearest integer in the low bits. */
    public static final double ROUNDER = 0x1.8p52;

    private static final long[] POWERS_OF_TWO = IntStream.range(0, 256)
            .mapToLong(k -> Double.doubleToLongBits(StrictMath.pow(2, k / 256.0)))
            .toArray();

    private Kernels() {}

    /**
     * Sets {@code out} to exp(scale·x + shift), as a Taylor polynomial of the argument over 2¹², squared twelve times.
     * The relative error is under 1e-12 for arguments within ±100, and under 1e-7 at {@link #EXP_LIMIT}.
     */
    public static void exp(double[] x, double scale, double shift, double[] out) {
        affineWithin(x, scale, shift, -EXP_LIMIT, EXP_LIMIT, out);
        expWithinLimit(out, out);
    }

    /** The same for arguments that are known to lie within {@link #EXP_LIMIT}. */
    public static void expWithinLimit(double[] x, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = taylor(x[i]);
        }
        for (int i = 0; i < out.length; i++) {
            out[i] = power4096(out[i]);
        }
    }

    /** For one argument a table is quicker: x = k·log(2)/256 + r. The relative error is under 1e-12. */
    public static double exp(double x) {
        double bounded = x < -EXP_LIMIT ? -EXP_LIMIT : x > EXP_LIMIT ? EXP_LIMIT : x;
        double rounded = bounded * (256 / LN_2) + ROUNDER;
        long k = Double.doubleToRawLongBits(rounded);
        double r = bounded - (rounded - ROUNDER) * (LN_2 / 256);
        double power = Double.longBitsToDouble(POWERS_OF_TWO[(int) k & 255] + ((k >> 8) << 52));
        return power * ((1 + r) + r * r * (1. / 2 + r * (1. / 6)));
    }

    /** exp(x / 2¹²). */
    private static double taylor(double x) {
        double high = 0x1p-48 / 24 + x * (0x1p-60 / 120 + x * (0x1p-72 / 720 + x * (0x1p-84 / 5040)));
        return 1 + x * (0x1p-12 + x * (0x1p-24 / 2 + x * (0x1p-36 / 6 + x * high)));
    }

    private static double power4096(double x) {
        return power16(power16(power16(x)));
    }

    private static double power16(double x) {
        double square = x * x;
        double fourth = square * square;
        double eighth = fourth * fourth;
        return eighth * eighth;
    }

    /** Replaces each positive value by its natural logarithm. */
    public static void log(double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] = log(x[i]);
        }
    }

    /** The logarithm of a positive number, to about 2 ulp; NaN if it is not finite. */
    public static double log(double x) {
        // x = m·2^e with m in [√½, √2), and log m = 2·atanh((m − 1)/(m + 1)).
        long bits = Double.doubleToRawLongBits(x);
        long exponent = (bits - SQRT_HALF_BITS) >> 52;
        double m = Double.longBitsToDouble(bits - (exponent << 52));
        double s = (m - 1) / (m + 1);
        double q = s * s;
        double high = 2. / 11 + q * (2. / 13 + q * (2. / 15 + q * (2. / 17 + q * (2. / 19))));
        double series = 2 + q * (2. / 3 + q * (2. / 5 + q * (2. / 7 + q * (2. / 9 + q * high))));
        return (double) exponent * LN_2 + s * series + 0.0 * x;
    }

    /** Replaces {@code y} by the angle of the point (x, y), in [−π, π], and overwrites {@code x}. */
    public static void atan2(double[] y, double[] x) {
        // Adding a vector's length to its x halves its angle. The tiny terms settle the negative x axis and the origin.
        affine(y, 1, 1e-150, y);
        for (int halving = 0; halving < 5; halving++) {
            for (int i = 0; i < x.length; i++) {
                x[i] += Math.sqrt(x[i] * x[i] + y[i] * y[i]);
            }
        }
        for (int i = 0; i < y.length; i++) {
            y[i] /= x[i];
        }
        for (int i = 0; i < y.length; i++) {
            double q = y[i] * y[i];
            y[i] *= 32 - q * (32. / 3 - q * (32. / 5 - q * (32. / 7 - q * (32. / 9 - q * (32. / 11)))));
        }
    }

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

    /** Sets {@code out} to a·x + b·y. */
    public static void mix(double a, double[] x, double b, double[] y, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a * x[i] + b * y[i];
        }
    }

    /** Moves each element of {@code out} towards that of {@code target}, by its share of the way. */
    public static void blend(double[] target, double[] shares, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += shares[i] * (target[i] - out[i]);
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

    // Sums keep four partial totals: the JVM may not reorder additions, and one total would wait on each in turn.

    public static double sum(double[] x) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < x.length - 3; i += 4) {
            a += x[i];
            b += x[i + 1];
            c += x[i + 2];
            d += x[i + 3];
        }
        for (; i < x.length; i++) {
            a += x[i];
        }
        return (a + b) + (c + d);
    }

    public static double dot(double[] x, double[] y) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < x.length - 3; i += 4) {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }
        for (; i < x.length; i++) {
            a += x[i] * y[i];
        }
        return (a + b) + (c + d);
    }

    public static double sumOfSquares(double[] x) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < x.length - 3; i += 4) {
            a += x[i] * x[i];
            b += x[i + 1] * x[i + 1];
            c += x[i + 2] * x[i + 2];
            d += x[i + 3] * x[i + 3];
        }
        for (; i < x.length; i++) {
            a += x[i] * x[i];
        }
        return (a + b) + (c + d);
    }

    /** Sets {@code out} to weights·(x − centre). */
    public static void weightedDeviations(double[] weights, double[] x, double centre, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = weights[i] * (x[i] - centre);
        }
    }

    /** Sets {@code weights} to exp(logWeights) scaled to sum to 1, and returns the logarithm of the unscaled sum. */
    public static double normalize(double[] logWeights, double[] weights) {
        double max = max(logWeights);
        shiftAbove(logWeights, -max, -EXP_LIMIT, weights);
        expWithinLimit(weights, weights);
        double total = sum(weights);
        affine(weights, 1 / total, 0, weights);
        return max + log(total);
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

    /** Replaces each value by its hyperbolic tangent, to within 1e-12. */
    public static void tanh(double[] x) {
        exp(x, 2, 0, x);
        for (int i = 0; i < x.length; i++) {
            x[i] = 1 - 2 / (1 + x[i]);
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
}
