package dev.undercurrent.filters.internal.model.law;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Rng;
import org.hipparchus.util.FastMath;

/**
 * Exact samplers that need no set-up, since every particle has its own arguments. Those of the usual libraries are prepared
 * for one set of arguments, and use {@link Math#log}, whose last bit may differ between CPUs.
 */
public final class Variates {
    /** A count with a smaller mean than this is found by adding up its probabilities from 0. */
    private static final double SMALL_MEAN = 24;

    private Variates() {}

    /** A gamma variate of rate 1, by Marsaglia and Tsang (2000), whose constants these are. */
    public static double gamma(double shape, Rng random) {
        if (shape < 1) {
            return gamma(shape + 1, random) * Elementary.exp(Elementary.log(random.uniform()) / shape);
        }
        double centre = shape - 1.0 / 3;
        double spread = 1 / Math.sqrt(9 * centre);
        while (true) {
            double z = random.normal();
            double root = 1 + spread * z;
            double cube = root * root * root;
            double u = random.uniform();
            if (root > 0
                    && (u < 1 - 0.0331 * z * z * z * z
                            || Elementary.log(u) < z * z / 2 + centre * (1 - cube + Elementary.log(cube)))) {
                return centre * cube;
            }
        }
    }

    static double beta(double a, double b, Rng random) {
        double first = gamma(a, random);
        return first / (first + gamma(b, random));
    }

    /**
     * Counts the uniform variates that lie below the probability. The one whose rank is the expected count has a beta
     * distribution, and settles nearly all the others, which leaves a far smaller problem of the same kind (Devroye, 1986, X.4).
     */
    static double binomial(double trials, double probability, Rng random) {
        if (probability > 0.5) {
            return trials - binomial(trials, 1 - probability, random);
        }
        if (trials * probability < SMALL_MEAN) {
            double odds = probability / (1 - probability);
            return search(Elementary.exp(trials * FastMath.log1p(-probability)), odds * trials, odds, random);
        }
        double rank = Math.floor(trials * probability);
        double pivot = beta(rank, trials + 1 - rank, random);
        return pivot <= probability
                ? rank + binomial(trials - rank, (probability - pivot) / (1 - pivot), random)
                : binomial(rank - 1, probability / pivot, random);
    }

    /** Likewise counts the arrivals within a time, from the arrival whose rank is the expected count. */
    public static double poisson(double mean, Rng random) {
        if (mean < SMALL_MEAN) {
            return search(Elementary.exp(-mean), mean, 0, random);
        }
        double rank = Math.floor(mean);
        double arrival = gamma(rank, random);
        return arrival <= mean ? rank + poisson(mean - arrival, random) : binomial(rank - 1, mean / arrival, random);
    }

    /** Inverts a distribution in which P(k + 1) = P(k)·(rate − fall·k) ÷ (k + 1). */
    private static double search(double ofZero, double rate, double fall, Rng random) {
        double rest = random.uniform() - ofZero;
        double probability = ofZero;
        int count = 0;
        while (rest > 0) {
            probability *= (rate - fall * count) / (count + 1);
            if (!(probability > 0)) {
                // Rounding has left a little of the total unused.
                break;
            }
            rest -= probability;
            count++;
        }
        return count;
    }
}
