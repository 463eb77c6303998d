package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import java.util.Arrays;

/** A prediction in each estimate. */
public final class ForecastSpec extends Spec<ForecastSpec> {
    ForecastSpec() {}

    /** A prediction this many steps ahead. */
    public static ForecastSpec steps(int steps) {
        return new ForecastSpec().with(RuleKeys.STEPS, steps);
    }

    /** Adds the quantiles of each observed value at these probabilities. */
    public ForecastSpec quantiles(double... probabilities) {
        return with(RuleKeys.QUANTILES, Arrays.stream(probabilities).boxed().toList());
    }

    /** Adds the probability of a value under this one. */
    public ForecastSpec below(double value) {
        return with(RuleKeys.BELOW, value);
    }

    /** Adds the probability of a value over this one. */
    public ForecastSpec above(double value) {
        return with(RuleKeys.ABOVE, value);
    }

    /** Adds the expected shortfall at these probabilities: the mean of each observed value beyond that quantile, on its own side. */
    public ForecastSpec shortfall(double... probabilities) {
        return with(RuleKeys.SHORTFALL, Arrays.stream(probabilities).boxed().toList());
    }

    /** Predicts the sum of each observed value over all the steps, such as a ten-day return, in place of the last step's. */
    public ForecastSpec cumulative(boolean value) {
        return with(RuleKeys.CUMULATIVE, value);
    }
}
