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

    private Normal() {}

    public static double density(double z) {
        return Kernels.exp(-0.5 * z * z) / SQRT_2_PI;
    }

    /** P(Z &lt; z). */
    public static double cdf(double z) {
        return cdf(z, density(z));
    }

    /** P(Z &lt; z), for a caller that already has the density at z. */
    public static double cdf(double z, double density) {
        double t = 4 / (4 + Math.abs(z));
        double ratio = 0;
        for (double coefficient : RATIO) {
            ratio = ratio * t + coefficient;
        }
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
            Kernels.multiply(z, z, tail);
            Kernels.exp(tail, -0.5, 0, tail);
            Kernels.multiply(tail, ratio, tail);
            // 1 where z is positive and 0 where it is not, with no branch.
            Kernels.affine(z, 1e300, 0, z);
            Kernels.clamp(z, 0, 1);
            for (int i = 0; i < z.length; i++) {
                z[i] = tail[i] + z[i] * (1 - 2 * tail[i]);
            }
        }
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
        double z = -Math.sqrt(-2 * Kernels.log(2 * p));
        for (int iteration = 0; iteration < 5; iteration++) {
            double density = density(z);
            double cdf = cdf(z, density);
            z -= Kernels.log(cdf / p) * cdf / density;
        }
        return z;
    }
}
