package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;

/**
 * A log-likelihood from several independent simulations.
 *
 * @param value the logarithm of their mean likelihood, since each likelihood is unbiased and its logarithm is too low
 * @param error the Monte Carlo standard error of that value
 * @param noise the standard deviation of one simulation's log-likelihood, which is infinite if one found a tick impossible
 */
record Height(double value, double error, double noise) {
    static Height of(double[] logLikelihoods) {
        double highest = Arrays.stream(logLikelihoods).max().orElseThrow();
        if (highest == Double.NEGATIVE_INFINITY) {
            return new Height(highest, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        double[] relative = Arrays.stream(logLikelihoods)
                .map(each -> StrictMath.exp(each - highest))
                .toArray();
        double mean = Sums.sum(relative) / relative.length;
        double noise = sd(logLikelihoods);
        // Where one simulation outweighs the rest, the delta method understates the error and their spread does not.
        double error = Math.max(sd(relative) / mean, noise) / Math.sqrt(relative.length);
        return new Height(highest + StrictMath.log(mean), error, noise);
    }

    private static double sd(double[] values) {
        double mean = Sums.sum(values) / values.length;
        double variance = Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean) / (values.length - 1))
                .reduce(0, Double::sum);
        return Double.isNaN(variance) ? Double.POSITIVE_INFINITY : Math.sqrt(variance);
    }
}
