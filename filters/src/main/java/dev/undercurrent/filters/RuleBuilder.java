package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.io.settings.Key;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.series.Transform;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import dev.undercurrent.filters.spec.EventsSpec;
import dev.undercurrent.filters.spec.FilterSpec;
import dev.undercurrent.filters.spec.Filters;
import dev.undercurrent.filters.spec.ForecastSpec;
import dev.undercurrent.filters.spec.LearningSpec;
import dev.undercurrent.filters.spec.ModelSpec;
import dev.undercurrent.filters.spec.OutlierSpec;
import dev.undercurrent.filters.spec.SmoothingSpec;
import dev.undercurrent.filters.spec.ValueTransform;
import dev.undercurrent.filters.spec.VarianceSpec;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Builds a {@link Rule} with checked types. Each method stands for the configuration key of its name, and has that key's
 * default. Values are validated by {@link #build}. Immutable: each method returns a new builder.
 */
public final class RuleBuilder {
    private final RuleDefinition definition;
    private final List<Functional> statistics;

    RuleBuilder(ModelSpec<?> model) {
        this(RuleDefinition.of(Map.of()).with(RuleKeys.MODEL, model.settings()), List.of());
    }

    private RuleBuilder(RuleDefinition definition, List<Functional> statistics) {
        this.definition = definition;
        this.statistics = statistics;
    }

    private <T> RuleBuilder with(Key<T> key, T value) {
        return new RuleBuilder(definition.with(key, value), statistics);
    }

    /** The names of the series that the rule is for, as a glob with {@code *} and {@code ?}. */
    public RuleBuilder match(String glob) {
        return with(RuleKeys.MATCH, glob);
    }

    /** With a series' name, it sets all of that series' random numbers. */
    public RuleBuilder seed(long seed) {
        return with(RuleKeys.SEED, seed);
    }

    /** What is done to a tick's value before the model sees it. */
    public RuleBuilder transform(ValueTransform transform) {
        return with(Transform.KEY, Transform.valueOf(transform.name()));
    }

    /** The filter, from {@link Filters}. */
    public RuleBuilder filter(FilterSpec<?> filter) {
        return with(RuleKeys.FILTER, filter.settings());
    }

    /** The smoothed statistics and the smoothed state. */
    public RuleBuilder smoothing(SmoothingSpec smoothing) {
        return with(RuleKeys.SMOOTHING, smoothing.settings());
    }

    /** The estimator of the Monte Carlo error. */
    public RuleBuilder variance(VarianceSpec variance) {
        return with(RuleKeys.VARIANCE, variance.settings());
    }

    /** Learns the parameters as ticks arrive. Those that the model leaves out start from a series' first ticks. */
    public RuleBuilder learning(LearningSpec learning) {
        return with(RuleKeys.LEARNING, learning.settings());
    }

    /** Gives a parameter a prior, such as {@code lognormal(0, 1)}, beside any that others have. */
    public RuleBuilder prior(String parameter, String law) {
        Map<String, Object> laws = new LinkedHashMap<>(definition.reader().get(RuleKeys.PRIOR));
        laws.put(Objects.requireNonNull(parameter, "parameter"), Objects.requireNonNull(law, "law"));
        return with(RuleKeys.PRIOR, laws);
    }

    /** Adds a prediction this many steps ahead to each estimate. */
    public RuleBuilder forecast(int steps) {
        return forecast(ForecastSpec.steps(steps));
    }

    /** Adds a prediction to each estimate, with quantiles or probabilities. */
    public RuleBuilder forecast(ForecastSpec forecast) {
        return with(RuleKeys.FORECAST, forecast.settings());
    }

    /** Leaves out improbable values. */
    public RuleBuilder outliers(OutlierSpec outliers) {
        return with(RuleKeys.OUTLIERS, outliers.settings());
    }

    /** Adds events to the estimates, and with them {@link Estimate#expected} and {@link Estimate#surprise}. */
    public RuleBuilder events(EventsSpec events) {
        return with(RuleKeys.EVENTS, events.settings());
    }

    /** Mutes some hours of each week, such as {@code Sun 02:00-03:00}, beside any that are muted already. */
    public RuleBuilder mute(String hours, ZoneId zone) {
        return muting(Map.of("hours", hours, "zone", zone.getId()));
    }

    /** Mutes the ticks from one time until just before another, beside any that are muted already. */
    public RuleBuilder mute(Instant from, Instant to) {
        return muting(Map.of("from", from.toString(), "to", to.toString()));
    }

    private RuleBuilder muting(Map<String, String> period) {
        List<?> earlier = definition.values().get(RuleKeys.MUTE.name()) instanceof List<?> listed ? listed : List.of();
        return with(
                RuleKeys.MUTE,
                Stream.concat(earlier.stream(), Stream.of(period)).toList());
    }

    /** Whether estimates have {@link Estimate#expected} and {@link Estimate#surprise}, also without events. */
    public RuleBuilder expected(boolean wanted) {
        return with(RuleKeys.EXPECTED, wanted);
    }

    /** After this many ticks in a row with the track lost, the series may start afresh. With 0 it never does. */
    public RuleBuilder resetAfterLost(int ticks) {
        return with(RuleKeys.RESET_AFTER_LOST, ticks);
    }

    /** The time that one model step stands for. Without it, each tick is a step. */
    public RuleBuilder interval(Duration interval) {
        return with(RuleKeys.INTERVAL, interval);
    }

    /** How long ticks are held so that they can be put in order. */
    public RuleBuilder grace(Duration grace) {
        return with(RuleKeys.GRACE, grace);
    }

    /** The most ticks that one series holds under {@link #grace}. */
    public RuleBuilder maxHeld(int ticks) {
        return with(RuleKeys.MAX_HELD, ticks);
    }

    /** How far a tick's time may lie beyond its arrival. */
    public RuleBuilder maxAhead(Duration limit) {
        return with(RuleKeys.MAX_AHEAD, limit);
    }

    /** How long a series may be idle in a Streams application before its state is dropped. */
    public RuleBuilder expireAfter(Duration idle) {
        return with(RuleKeys.EXPIRE_AFTER, idle);
    }

    /** Adds a statistic, as {@link Rule#with} does. */
    public RuleBuilder statistic(Statistic statistic) {
        return new RuleBuilder(
                definition,
                Stream.concat(statistics.stream(), Stream.of(statistic.functional()))
                        .toList());
    }

    /**
     * The rule.
     *
     * @throws SettingException if a value is missing or wrong, or the filter cannot run the model
     */
    public Rule build() {
        return build(Progress.SILENT);
    }

    /** As {@link #build()}, telling {@code progress} about a filter that learns at start-up. */
    public Rule build(Progress progress) {
        return new Rule(definition, statistics, progress);
    }

    RuleDefinition definition() {
        return definition;
    }

    List<Functional> statistics() {
        return statistics;
    }
}
