package dev.undercurrent.filters.internal.math;

/** The standard normal distribution, with tails that keep their relative accuracy. */
public final class Normal {
    public static final double LOG_SQRT_2_PI = 0.9189385332046728;

    private static final double SQRT_2_PI = 2.5066282746310002;

    /** The 97.5% quantile. */
    public static final double Z_95 = 1.959963984540054;

    /** The largest score whose tail a double can hold with room to spare. */
    public static final double MAX_SCORE = 37;

    // P(Z > z) = exp(−z²/2)·t·R(t) with t = 4/(4 + z). R interpolates the exact ratio at twelve Chebyshev nodes of
    // [0.05, 1], which leaves a relative error under 1e-9. Highest power first.
    private static final double[] RATIO = {
        -0.01148788252434208,
        0.06293838594117747,
        -0.12876560447575863,
        0.11677795676074293,
        -0.06734449823077988,
        0.05442777465764725,
        0.03445625453362741,
        0.06518429746320471,
        0.0808244521962041,
        0.09351840386894182,
        0.09973487730291132,
        0.09973558220470656
    };

    /** Below this, a probability needs more digits than the rough formula has. */
    private static final double TAIL = 1e-3;

    private Normal() {}

    /** The average of the distribution function at some scores, which may be overwritten, by weights that sum to 1. */
    public static double averageCdf(double[] z, double[] weights) {
        try (Scratch scratch = Scratch.open(z.length)) {
            double[] centred = scratch.column();
            roughCentredCdf(z, centred);
            double average = 0.5 + 0.5 * Sums.dot(weights, centred);
            if (average > TAIL) {
                return average;
            }
        }
        cdf(z);
        return Math.max(0, Sums.dot(weights, z));
    }

    /** 2·P(Z &lt; z) − 1, to 3e-7, by formula 26.2.19 of Abramowitz and Stegun. NaN if |z| is in the thousands. */
    private static void roughCentredCdf(double[] z, double[] out) {
        for (int i = 0; i < out.length; i++) {
            double a = Math.abs(z[i]);
            double high = 0.0000380036 + a * (0.0000488906 + a * 0.0000053830);
            out[i] = 1 + a * (0.0498673470 + a * (0.0211410061 + a * (0.0032776263 + a * high)));
        }
        for (int i = 0; i < out.length; i++) {
            double power = Elementary.power16(out[i]);
            // z/|z| gives the sign, in the division that is needed anyway.
            out[i] = z[i] * (power - 1) / (power * (Math.abs(z[i]) + 1e-100));
        }
    }

    public static double density(double z) {
        return Elementary.expOfSteps(z * z * (-0.5 * Elementary.STEPS_PER_UNIT)) * (1 / SQRT_2_PI);
    }

    /** P(Z &lt; z). */
    public static double cdf(double z) {
        return cdf(z, density(z));
    }

    /** P(Z &lt; z), for a caller that already has the density at z. */
    public static double cdf(double z, double density) {
        double t = 4 / (4 + Math.abs(z));
        // In three parts, which don't wait on each other.
        double fourth = (t * t) * (t * t);
        double ratio = (cubic(0, t) * fourth + cubic(4, t)) * fourth + cubic(8, t);
        double tail = density * SQRT_2_PI * t * ratio;
        return z < 0 ? tail : 1 - tail;
    }

    /** Replaces each z by P(Z &lt; z). */
    public static void cdf(double[] z) {
        try (Scratch scratch = Scratch.open(z.length)) {
            double[] t = scratch.column();
            double[] tail = scratch.column();
            double[] ratio = scratch.zeros();
            for (int i = 0; i < z.length; i++) {
                t[i] = 4 / (4 + Math.abs(z[i]));
            }
            for (int k = 0; k < RATIO.length; k += 4) {
                horner(t, RATIO[k], RATIO[k + 1], RATIO[k + 2], RATIO[k + 3], ratio);
            }
            for (int i = 0; i < z.length; i++) {
                tail[i] = Math.max(-0.5 * z[i] * z[i], -Elementary.EXP_LIMIT);
            }
            Elementary.expWithinLimit(tail, tail);
            Kernels.multiply(tail, ratio, tail);
            // 1 where z is positive and 0 where it is not, with no branch.
            Kernels.affineWithin(z, 1e300, 0, 0, 1, z);
            for (int i = 0; i < z.length; i++) {
                z[i] = tail[i] + z[i] * (1 - 2 * tail[i]);
            }
        }
    }

    private static double cubic(int first, double t) {
        return ((RATIO[first] * t + RATIO[first + 1]) * t + RATIO[first + 2]) * t + RATIO[first + 3];
    }

    private static void horner(double[] t, double a, double b, double c, double d, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] = ((((sum[i] + a) * t[i] + b) * t[i] + c) * t[i] + d) * t[i];
        }
    }

    /** The z with P(Z &lt; z) = p, within ±{@link #MAX_SCORE}. */
    public static double quantile(double p) {
        if (p > 0.5) {
            return -quantile(1 - p);
        }
        if (p < 1e-299) {
            return -MAX_SCORE;
        }
        // Newton's method on log P(Z < z), which is concave, from a point below the root.
        double z = -Math.sqrt(-2 * Elementary.log(2 * p));
        for (int iteration = 0; iteration < 5; iteration++) {
            double density = density(z);
            double cdf = cdf(z, density);
            z -= Elementary.log(cdf / p) * cdf / density;
        }
        return z;
    }
}
