package dev.undercurrent.filters.spec;

import java.util.Map;

/** A prediction in each estimate. */
public final class ForecastSpec extends Spec<ForecastSpec> {
    ForecastSpec(Map<String, Object> settings) {
        super(settings, ForecastSpec::new);
    }

    /** A prediction this many steps ahead. */
    public static ForecastSpec steps(int steps) {
        return new ForecastSpec(Map.of("steps", steps));
    }

    /** Adds the quantiles of each observed value at these probabilities. */
    public ForecastSpec quantiles(double... probabilities) {
        return with("quantiles", probabilities);
    }

    /** Adds the probability of a value under this one. */
    public ForecastSpec below(double value) {
        return with("below", value);
    }

    /** Adds the probability of a value over this one. */
    public ForecastSpec above(double value) {
        return with("above", value);
    }
}
