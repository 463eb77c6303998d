package dev.undercurrent.filters.internal.math;

import java.util.stream.LongStream;

/** Exponentials, logarithms and angles from exact operations alone, so that their last bit is the same everywhere. */
public final class Elementary {
    /** {@link #exp} saturates beyond this magnitude, so that it gives neither 0 nor infinity. */
    public static final double EXP_LIMIT = 700;

    private static final int LONG_COLUMN = 16;
    private static final long SQRT_HALF_BITS = Double.doubleToLongBits(0.7071067811865476);
    private static final double LN_2 = 0.6931471805599453;

    /** Adding this leaves a number's nearest integer in the low bits. */
    public static final double ROUNDER = 0x1.8p52;

    /** The table of powers has 256 steps to a doubling. */
    public static final double STEPS_PER_UNIT = 256 / LN_2;

    private static final double STEP = LN_2 / 256;
    private static final int MAX_STEPS = (int) (EXP_LIMIT * STEPS_PER_UNIT) + 1;

    /** The bits of 2^(k/256), less the part of k that adding a count of steps to the exponent spills into them. */
    private static final long[] POWERS_OF_TWO = LongStream.range(0, 256)
            .map(k -> Double.doubleToLongBits(StrictMath.pow(2, (double) k / 256)) - (k << 44))
            .toArray();

    private Elementary() {}

    /**
     * Sets {@code out} to exp(scale·x + shift), as a Taylor polynomial of the argument over 2¹², squared twelve times.
     * The relative error is under 1e-12 for arguments within ±100, and under 1e-7 at {@link #EXP_LIMIT}.
     */
    public static void exp(double[] x, double scale, double shift, double[] out) {
        Kernels.affineWithin(x, scale, shift, -EXP_LIMIT, EXP_LIMIT, out);
        expWithinLimit(out, out);
    }

    /** The same for arguments that are known to lie within {@link #EXP_LIMIT}. */
    public static void expWithinLimit(double[] x, double[] out) {
        if (out.length < LONG_COLUMN) {
            expOfFew(x, out);
            return;
        }
        for (int i = 0; i < out.length; i++) {
            out[i] = taylor(x[i]);
        }
        for (int i = 0; i < out.length; i++) {
            out[i] = power4096(out[i]);
        }
    }

    /** HotSpot fits a loop's vectors to the lengths that it first meets, so short columns keep to a loop of their own. */
    private static void expOfFew(double[] x, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = power4096(taylor(x[i]));
        }
    }

    /**
     * As {@link #exp(double[], double, double, double[])} in two thirds of the time, for weights and scores, which count
     * only where the argument is small. The relative error is under 1e-9 within ±10 and under 1e-6 within ±40. Beyond
     * that it still rises with the argument.
     */
    public static void quickExp(double[] x, double scale, double shift, double[] out) {
        Kernels.affineWithin(x, scale, shift, -EXP_LIMIT, EXP_LIMIT, out);
        quickExpWithinLimit(out, out);
    }

    /** The same for arguments that are known to lie within {@link #EXP_LIMIT}. */
    public static void quickExpWithinLimit(double[] x, double[] out) {
        if (out.length < LONG_COLUMN) {
            expOfFew(x, out);
            return;
        }
        for (int i = 0; i < out.length; i++) {
            double v = x[i];
            double root = 1 + v * (0x1p-10 + v * (0x1p-20 / 2 + v * (0x1p-30 / 6 + v * (0x1p-40 / 24))));
            double square = root * root;
            out[i] = square * square;
        }
        for (int i = 0; i < out.length; i++) {
            out[i] = power16(power16(out[i]));
        }
    }

    /** For one argument a table is quicker. The relative error is under 1e-12. */
    public static double exp(double x) {
        return expOfSteps(x * STEPS_PER_UNIT);
    }

    /** exp(steps / {@link #STEPS_PER_UNIT}), for a caller that can keep its coefficients in those steps. */
    public static double expOfSteps(double steps) {
        double rounded = steps + ROUNDER;
        long whole = Double.doubleToRawLongBits(rounded) - Double.doubleToRawLongBits(ROUNDER);
        if (whole < -MAX_STEPS || whole > MAX_STEPS) {
            return Double.isNaN(steps) ? steps : expOfSteps(Math.copySign(MAX_STEPS, steps));
        }
        double rest = steps - (rounded - ROUNDER);
        double power = Double.longBitsToDouble(POWERS_OF_TWO[(int) whole & 255] + (whole << 44));
        return power * (1 + rest * (STEP + rest * (STEP * STEP / 2 + rest * (STEP * STEP * STEP / 6))));
    }

    /** exp(x / 2¹²). */
    private static double taylor(double x) {
        double high = 0x1p-48 / 24 + x * (0x1p-60 / 120 + x * (0x1p-72 / 720 + x * (0x1p-84 / 5040)));
        return 1 + x * (0x1p-12 + x * (0x1p-24 / 2 + x * (0x1p-36 / 6 + x * high)));
    }

    private static double power4096(double x) {
        return power16(power16(power16(x)));
    }

    static double power16(double x) {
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
        // In three parts, which don't wait on each other.
        double cube = q * q * q;
        double high = 2. / 15 + q * (2. / 17 + q * (2. / 19));
        double middle = 2. / 9 + q * (2. / 11 + q * (2. / 13));
        double series = 2 + q * ((2. / 3 + q * (2. / 5 + q * (2. / 7))) + cube * (middle + cube * high));
        return ((double) exponent * LN_2 + 0.0 * x) + s * series;
    }

    /** Replaces {@code y} by the angle of the point (x, y), in [−π, π], and overwrites {@code x}. */
    public static void atan2(double[] y, double[] x) {
        // Adding a vector's length to its x halves its angle. The tiny terms settle the negative x axis and the origin.
        Kernels.affine(y, 1, 1e-150, y);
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

    /** Replaces each value by its hyperbolic tangent, to within 1e-12. */
    public static void tanh(double[] x) {
        exp(x, 2, 0, x);
        for (int i = 0; i < x.length; i++) {
            x[i] = 1 - 2 / (1 + x[i]);
        }
    }

    /** Sets {@code weights} to exp(logWeights) scaled to sum to 1, and returns the logarithm of the unscaled sum. */
    public static double normalize(double[] logWeights, double[] weights) {
        double max = Kernels.max(logWeights);
        Kernels.shiftAbove(logWeights, -max, -EXP_LIMIT, weights);
        expWithinLimit(weights, weights);
        double total = Sums.sum(weights);
        Kernels.affine(weights, 1 / total, 0, weights);
        return max + log(total);
    }
}
