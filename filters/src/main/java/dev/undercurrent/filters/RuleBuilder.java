package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Functional;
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
    private final Map<String, Object> settings;
    private final List<Functional> statistics;

    RuleBuilder(ModelSpec<?> model) {
        this(Map.of("model", model.settings()), List.of());
    }

    private RuleBuilder(Map<String, Object> settings, List<Functional> statistics) {
        this.settings = settings;
        this.statistics = statistics;
    }

    private RuleBuilder with(String key, Object value) {
        Map<String, Object> changed = new LinkedHashMap<>(settings);
        changed.put(key, Objects.requireNonNull(value, key));
        return new RuleBuilder(changed, statistics);
    }

    /** The names of the series that the rule is for, as a glob with {@code *} and {@code ?}. */
    public RuleBuilder match(String glob) {
        return with("match", glob);
    }

    /** With a series' name, it sets all of that series' random numbers. */
    public RuleBuilder seed(long seed) {
        return with("seed", seed);
    }

    /** What is done to a tick's value before the model sees it. */
    public RuleBuilder transform(ValueTransform transform) {
        return with("transform", Settings.nameOf(transform));
    }

    /** The filter, from {@link Filters}. */
    public RuleBuilder filter(FilterSpec<?> filter) {
        return with("filter", filter.settings());
    }

    /** The smoothed statistics and the smoothed state. */
    public RuleBuilder smoothing(SmoothingSpec smoothing) {
        return with("smoothing", smoothing.settings());
    }

    /** The estimator of the Monte Carlo error. */
    public RuleBuilder variance(VarianceSpec variance) {
        return with("variance", variance.settings());
    }

    /** Learns the parameters as ticks arrive. Those that the model leaves out start from a series' first ticks. */
    public RuleBuilder learning(LearningSpec learning) {
        return with("learning", learning.settings());
    }

    /** Gives a parameter a prior, such as {@code lognormal(0, 1)}, beside any that others have. */
    public RuleBuilder prior(String parameter, String law) {
        Map<Object, Object> laws =
                new LinkedHashMap<>(settings.get("prior") instanceof Map<?, ?> earlier ? earlier : Map.of());
        laws.put(Objects.requireNonNull(parameter, "parameter"), Objects.requireNonNull(law, "law"));
        return with("prior", laws);
    }

    /** Adds a prediction this many steps ahead to each estimate. */
    public RuleBuilder forecast(int steps) {
        return with("forecast", Map.of("steps", steps));
    }

    /** Adds a prediction to each estimate, with quantiles or probabilities. */
    public RuleBuilder forecast(ForecastSpec forecast) {
        return with("forecast", forecast.settings());
    }

    /** Leaves out improbable values. */
    public RuleBuilder outliers(OutlierSpec outliers) {
        return with("outliers", outliers.settings());
    }

    /** Adds events to the estimates, and with them {@link Estimate#expected} and {@link Estimate#surprise}. */
    public RuleBuilder events(EventsSpec events) {
        return with("events", events.settings());
    }

    /** Whether estimates have {@link Estimate#expected} and {@link Estimate#surprise}, also without events. */
    public RuleBuilder expected(boolean wanted) {
        return with("expected", wanted);
    }

    /** After this many ticks in a row with the track lost, the series may start afresh. With 0 it never does. */
    public RuleBuilder resetAfterLost(int ticks) {
        return with("resetAfterLost", ticks);
    }

    /** The time that one model step stands for. Without it, each tick is a step. */
    public RuleBuilder interval(Duration interval) {
        return with("interval", interval.toString());
    }

    /** How long ticks are held so that they can be put in order. */
    public RuleBuilder grace(Duration grace) {
        return with("grace", grace.toString());
    }

    /** The most ticks that one series holds under {@link #grace}. */
    public RuleBuilder maxHeld(int ticks) {
        return with("maxHeld", ticks);
    }

    /** How far a tick's time may lie beyond its arrival. */
    public RuleBuilder maxAhead(Duration limit) {
        return with("maxAhead", limit.toString());
    }

    /** How long a series may be idle in a Streams application before its state is dropped. */
    public RuleBuilder expireAfter(Duration idle) {
        return with("expireAfter", idle.toString());
    }

    /** Adds a statistic, as {@link Rule#with} does. */
    public RuleBuilder statistic(Statistic statistic) {
        return new RuleBuilder(
                settings,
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
        return new Rule(settings, statistics, progress);
    }

    Map<String, Object> settings() {
        return settings;
    }

    List<Functional> statistics() {
        return statistics;
    }
}
