package dev.undercurrent.filters;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.display.View;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.rule.Methods;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import dev.undercurrent.filters.spec.ModelSpec;
import dev.undercurrent.filters.spec.Models;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** How a family of series is treated: its time rules, transform, model and filter. Immutable and thread-safe. */
public final class Rule {
    private final Map<String, Object> settings;
    private final List<Functional> statistics;
    private final CompiledRule compiled;
    private final View view;

    Rule(RuleDefinition definition, List<Functional> statistics, Progress progress) {
        RuleCompiler compiler = new RuleCompiler(definition, new BuildOptions(statistics, progress, false));
        this.statistics = statistics;
        compiled = compiler.compile();
        settings = compiler.settings().effective();
        view = compiled.view();
    }

    /** Starts a rule for a model, with the defaults of a configuration file for everything else. */
    public static RuleBuilder builder(ModelSpec<?> model) {
        return new RuleBuilder(model);
    }

    /** Starts a rule for your own model. It is short for {@code builder(Models.of(model))}. */
    public static RuleBuilder builder(ParticleModel model) {
        return builder(Models.of(model));
    }

    /**
     * Builds a rule from the keys of one {@code series} entry of a configuration file, and {@code seed}. Values are
     * strings, numbers, booleans, lists and maps.
     *
     * @throws SettingException if a key is unknown or a value is wrong
     */
    public static Rule of(Map<String, ?> settings) {
        return of(settings, Progress.SILENT);
    }

    /** As {@link #of(Map)}, telling {@code progress} about a filter that learns at start-up. */
    public static Rule of(Map<String, ?> settings, Progress progress) {
        return new Rule(RuleDefinition.of(settings), List.of(), progress);
    }

    /**
     * This rule with one more statistic.
     *
     * @throws SettingException if the rule doesn't run PaRIS, or has a statistic of that name
     */
    public Rule with(Statistic statistic) {
        List<Functional> more = new ArrayList<>(statistics);
        more.add(statistic.functional());
        return new Rule(RuleDefinition.of(settings), List.copyOf(more), Progress.SILENT);
    }

    /** Whether the rule's {@code match} glob matches the whole name. */
    public boolean matches(String series) {
        return compiled.glob().matches(series);
    }

    /** A copy of the settings with defaults and learned parameters filled in, which {@link #of} takes back. A {@link Statistic} is no setting, and is not among them. */
    public Map<String, Object> settings() {
        return Settings.copy(settings);
    }

    /** The names of the state's components. */
    public List<String> components() {
        return view.components();
    }

    /** The number of values in a tick. */
    public int observationSize() {
        return compiled.model().observationSize();
    }

    /** The number of outside inputs in a tick. */
    public int inputSize() {
        return compiled.model().inputSize();
    }

    /** The path of every number that the rule's estimates can hold, as in their JSON: {@code state.level.mean}. */
    public List<String> fields() {
        return EstimateFields.columns(compiled.estimateShape());
    }

    /** The time that one model step stands for. */
    public Optional<Duration> interval() {
        return compiled.time().interval();
    }

    /** How long ticks are held so that they can be put in order. */
    public Optional<Duration> grace() {
        return compiled.time().grace();
    }

    /** How far a tick's time may lie beyond its arrival. */
    public Duration maxAhead() {
        return compiled.time().maxAhead();
    }

    /** How long a series may be idle before its state is dropped. */
    public Optional<Duration> expireAfter() {
        return compiled.time().expireAfter();
    }

    /** How long a series may go without a tick before that is an event. */
    public Optional<Duration> silence() {
        return compiled.events().silence();
    }

    /** Whether a time lies under the rule's {@code mute}. */
    public boolean mutes(Instant time) {
        return compiled.time().mute().covers(time);
    }

    /** Roughly how much memory one series takes, without held ticks. */
    public long bytesPerSeries() {
        return compiled.bytes();
    }

    /** Cautions about this combination of settings: where theory doesn't cover it, and what it will cost. */
    public List<String> notes() {
        return Stream.of(cautions(), compiled.filter().notes(), Methods.notes(compiled.model(), compiled.timed()))
                .flatMap(List::stream)
                .toList();
    }

    /** Those of the {@link #notes} that say which settings do less than they seem to. */
    public List<String> cautions() {
        return compiled.cautions();
    }

    View view() {
        return view;
    }

    CompiledRule compiled() {
        return compiled;
    }

    /**
     * The key whose change would make a series that has run under an earlier rule start afresh under this one, such as {@code model.type}. It is empty if
     * the series would keep its state.
     */
    public Optional<String> keyThatResets(Rule earlier) {
        if (compiled.stateKind().equals(earlier.compiled.stateKind())) {
            return Optional.empty();
        }
        if (compiled.transform() != earlier.compiled.transform()) {
            return Optional.of("transform");
        }
        if (!compiled.parametric().type().equals(earlier.compiled.parametric().type())) {
            return Optional.of("model.type");
        }
        if (compiled.modelKind().equals(earlier.compiled.modelKind())) {
            return Optional.of(
                    Objects.equals(settings.get("learning"), earlier.settings.get("learning"))
                            ? "filter.type"
                            : "learning");
        }
        Map<?, ?> own = (Map<?, ?>) requireNonNull(settings.get("model"));
        Map<?, ?> other = (Map<?, ?>) requireNonNull(earlier.settings.get("model"));
        // A plain number that has only changed its value cannot have changed the model's components.
        return Optional.of(Stream.concat(own.keySet().stream(), other.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(own.get(key), other.get(key)))
                .sorted(Comparator.comparing(key -> own.get(key) instanceof Double && other.get(key) instanceof Double))
                .map(key -> "model." + key)
                .findFirst()
                .orElse("model"));
    }
}
