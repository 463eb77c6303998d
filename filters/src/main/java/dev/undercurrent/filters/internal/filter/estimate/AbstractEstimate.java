package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Blame;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.OriginalUnits;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tails;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The base of the library's own estimates, whether computed or read from a record. It answers every method of {@link Estimate} from
 * the table in {@link EstimateFields}, so a subclass only says how to get a field. Two are equal if all their fields are.
 */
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

    @Override
    public final List<Tails> forecastTails() {
        return get(EstimateFields.FORECAST).map(FullForecast::tails).orElse(List.of());
    }

    @Override
    public final Optional<Instant> forecastTime() {
        return get(EstimateFields.FORECAST).flatMap(FullForecast::time);
    }

    @Override
    public final List<Map<Double, Double>> forecastShortfall() {
        return get(EstimateFields.FORECAST).map(FullForecast::shortfall).orElse(List.of());
    }

    @Override
    public final List<OriginalUnits> forecastOriginal() {
        return get(EstimateFields.FORECAST).map(FullForecast::originals).orElse(List.of());
    }

    @Override
    public final Map<String, String> tags() {
        return get(EstimateFields.TAGS);
    }

    @Override
    public final List<Marginal> expected() {
        return get(EstimateFields.EXPECTED);
    }

    @Override
    public final OptionalDouble surprise() {
        return get(EstimateFields.SURPRISE);
    }

    @Override
    public final List<Event> events() {
        Map<String, String> sentences = get(EstimateFields.EVENTS);
        return sentences.isEmpty()
                ? List.of()
                : Stream.of(Event.Kind.values())
                        .flatMap(kind -> Stream.ofNullable(sentences.get(kind.label()))
                                .map(sentence -> new Event(series(), step(), time(), kind, sentence)))
                        .toList();
    }

    @Override
    public final Map<String, Marginal> posterior() {
        return get(EstimateFields.POSTERIOR);
    }

    @Override
    public final Optional<Instant> expectedAt() {
        return get(EstimateFields.EXPECTED_AT);
    }

    @Override
    public final List<Event.Kind> incidents() {
        List<String> labels = get(EstimateFields.INCIDENTS);
        return labels.isEmpty()
                ? List.of()
                : labels.stream()
                        .flatMap(label -> Event.Kind.of(label).stream())
                        .toList();
    }

    @Override
    public final boolean muted() {
        return get(EstimateFields.MUTED);
    }

    @Override
    public final OptionalLong ticks() {
        return get(EstimateFields.TICKS);
    }

    @Override
    public final boolean partial() {
        return get(EstimateFields.PARTIAL);
    }

    @Override
    public final List<Blame> blame() {
        return get(EstimateFields.BLAME);
    }

    @Override
    public final Map<String, Map<String, Double>> covariance() {
        return get(EstimateFields.COVARIANCE);
    }

    @Override
    public final Map<String, Map<String, Double>> correlation() {
        return get(EstimateFields.CORRELATION);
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
