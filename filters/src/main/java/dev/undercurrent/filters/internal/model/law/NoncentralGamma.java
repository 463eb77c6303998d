package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import org.hipparchus.special.Gamma;

/** The gamma distribution of scale 1 whose shape is a fixed part plus a Poisson count. The count's mean is the noncentrality. */
public final class NoncentralGamma {
    /** A term of a sum that is this small beside the largest no longer counts. */
    private static final double NEGLIGIBLE = 1e-17;

    /** Beyond this index of the largest term the sums grow long, and the distribution is all but normal, or the value absurd. */
    private static final double MOST_TERMS = 1e5;

    /** The Poisson count lies within this many standard deviations of its mean, plus as many whole numbers. */
    private static final int REACH = 9;

    private NoncentralGamma() {}

    /** The sum over the count runs both ways from its largest term, and in units of that term, so that nothing overflows. */
    public static double logDensity(double x, double shape, double noncentrality) {
        if (!(x > 0)) {
            return Double.NEGATIVE_INFINITY;
        }
        double product = noncentrality * x;
        double peak = Math.floor(Math.max(0, (Math.sqrt((shape - 1) * (shape - 1) + 4 * product) - (shape - 1)) / 2));
        peak = product == 0 ? 0 : peak;
        double sum = 1;
        if (peak > MOST_TERMS) {
            // The terms then lie on a normal curve.
            sum = Math.sqrt(2 * Math.PI / (1 / peak + 1 / (shape + peak)));
        } else {
            double term = 1;
            for (double n = peak; term > NEGLIGIBLE; n++) {
                term *= product / ((n + 1) * (shape + n));
                sum += term;
            }
            term = 1;
            for (double n = peak; n > 0 && term > NEGLIGIBLE; n--) {
                term *= n * (shape + n - 1) / product;
                sum += term;
            }
        }
        return logPoisson(peak, noncentrality)
                + (shape + peak - 1) * Elementary.log(x)
                - x
                - Gamma.logGamma(shape + peak)
                + Elementary.log(sum);
    }

    private static double logPoisson(double count, double mean) {
        return (count == 0 ? 0 : count * Elementary.log(mean)) - mean - Gamma.logGamma(count + 1);
    }

    /** Φ⁻¹(P(X ≤ x)). */
    public static double normalScore(double x, double shape, double noncentrality) {
        double excess = x - shape - noncentrality;
        if (noncentrality > MOST_TERMS) {
            return excess / Math.sqrt(shape + 2 * noncentrality);
        }
        int side = excess < 0 ? 1 : -1;
        double reach = noncentrality == 0 ? 0 : REACH * (Math.sqrt(noncentrality) + 1);
        double tail = 0;
        for (double n = Math.max(0, Math.floor(noncentrality - reach)); n <= noncentrality + reach; n++) {
            tail += Elementary.exp(logPoisson(n, noncentrality)) * Incomplete.gamma(shape + n, x, side);
        }
        return side * Normal.quantile(tail);
    }

    public static double draw(double shape, double noncentrality, Rng random) {
        return Math.max(Double.MIN_NORMAL, Variates.gamma(shape + Variates.poisson(noncentrality, random), random));
    }
}
