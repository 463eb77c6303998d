package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Status;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An estimate as a value: two are equal if all their fields are, whether they were computed or read from a record. */
public abstract class AbstractEstimate implements Estimate {
    /** A field's value, which the caller may keep. */
    protected abstract <T> T get(EstimateField<T> field);

    @Override
    public final String series() {
        return get(EstimateFields.SERIES);
    }

    @Override
    public final long step() {
        return get(EstimateFields.STEP);
    }

    @Override
    public final Optional<Instant> time() {
        return get(EstimateFields.TIME);
    }

    @Override
    public final Status status() {
        return get(EstimateFields.STATUS);
    }

    @Override
    public final boolean lostTrack() {
        return get(EstimateFields.LOST_TRACK);
    }

    @Override
    public final double[] observed() {
        return get(EstimateFields.OBSERVED);
    }

    @Override
    public final Map<String, Marginal> state() {
        return get(EstimateFields.STATE);
    }

    @Override
    public final OptionalDouble ess() {
        return get(EstimateFields.ESS);
    }

    @Override
    public final double logLikelihood() {
        return get(EstimateFields.LOG_LIKELIHOOD);
    }

    @Override
    public final OptionalDouble logLikelihoodMcError() {
        return get(EstimateFields.LOG_LIKELIHOOD_MC_ERROR);
    }

    @Override
    public final OptionalDouble logPredictive() {
        return get(EstimateFields.LOG_PREDICTIVE);
    }

    @Override
    public final double[] pit() {
        return get(EstimateFields.PIT);
    }

    @Override
    public final double[] regimes() {
        return get(EstimateFields.REGIMES);
    }

    @Override
    public final Map<String, Map<String, Double>> statistics() {
        return get(EstimateFields.STATISTICS);
    }

    @Override
    public final Optional<Smoothed> smoothed() {
        return get(EstimateFields.SMOOTHED);
    }

    @Override
    public final Optional<Forecast> forecast() {
        return get(EstimateFields.FORECAST).map(FullForecast::forecast);
    }

    @Override
    public final Map<String, Double> parameters() {
        return get(EstimateFields.PARAMETERS);
    }

    @Override
    public final OptionalDouble elbo() {
        return get(EstimateFields.ELBO);
    }

    /** Every field's value, in order. */
    protected final Object[] values() {
        return EstimateFields.ALL.stream().<Object>map(this::get).toArray();
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof AbstractEstimate estimate && Arrays.deepEquals(values(), estimate.values());
    }

    @Override
    public final int hashCode() {
        // A status's own hash code differs from one JVM to the next, so it is left out with the rest.
        return Objects.hash(series(), step(), logLikelihood(), state());
    }

    @Override
    public final String toString() {
        StringJoiner text = new StringJoiner(", ", "Estimate[", "]");
        for (EstimateField<?> field : EstimateFields.ALL) {
            Object value = get(field);
            if (!Objects.deepEquals(value, field.type().absent().orElse(null))) {
                text.add(field.name() + "=" + (value instanceof double[] numbers ? Arrays.toString(numbers) : value));
            }
        }
        return text.toString();
    }
}
