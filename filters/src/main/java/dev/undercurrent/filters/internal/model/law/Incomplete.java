package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Normal;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;

/** The regularised incomplete gamma and beta functions, at any point and in bounded time. */
final class Incomplete {
    /** From this shape on, the cube root of a gamma variable is normal to 1e-7 (Wilson and Hilferty), and the series is slow. */
    private static final double LARGE_SHAPE = 1e5;

    /** A beta variable is normal to 1e-4 once both its shapes exceed this, and is a scaled gamma variable once only one does. */
    private static final double HUGE_SHAPE = 1e10;

    private Incomplete() {}

    /** P(G ≤ x) if {@code side} is 1 and P(G &gt; x) if it is −1, for a gamma variable of rate 1. */
    static double gamma(double shape, double x, int side) {
        // So far out, the tail is below the least double.
        if (!(x > 0) || x > 1000 * (shape + 1)) {
            return Law.certain(x > 0, side);
        }
        if (shape >= LARGE_SHAPE) {
            return Normal.cdf(side * 3 * Math.sqrt(shape) * (StrictMath.cbrt(x / shape) - 1 + 1 / (9 * shape)));
        }
        return side > 0 ? Gamma.regularizedGammaP(shape, x) : Gamma.regularizedGammaQ(shape, x);
    }

    /** P(B ≤ x), for a beta variable. */
    static double beta(double x, double a, double b) {
        if (!(x > 0) || x >= 1) {
            return x > 0 ? 1 : 0;
        }
        if (Math.max(a, b) < HUGE_SHAPE) {
            return Beta.regularizedBeta(x, a, b);
        }
        if (Math.min(a, b) < LARGE_SHAPE) {
            return a < b ? gamma(a, -b * StrictMath.log1p(-x), 1) : gamma(b, -a * StrictMath.log(x), -1);
        }
        double mean = a / (a + b);
        return Normal.cdf((x - mean) / Math.sqrt(mean * (1 - mean) / (a + b + 1)));
    }
}
