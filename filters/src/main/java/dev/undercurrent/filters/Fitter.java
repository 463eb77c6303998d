package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.fit.FitOptions;
import dev.undercurrent.filters.internal.fit.Fits;
import dev.undercurrent.filters.internal.fit.Fitted;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Estimates a rule's parameters from past ticks, as the {@code fit} command does. Immutable. */
public final class Fitter {
    private final RuleDefinition settings;
    private final List<Functional> statistics;
    private final FitOptions options;

    private Fitter(RuleDefinition settings, List<Functional> statistics, FitOptions options) {
        this.settings = settings;
        this.statistics = statistics;
        this.options = options;
    }

    /** Fits a rule whose given parameters are starting values. Those of a built-in model that it leaves out start from the data. */
    public static Fitter of(RuleBuilder rule) {
        return new Fitter(rule.definition(), rule.statistics(), FitOptions.MAXIMUM_LIKELIHOOD);
    }

    /** As {@link #of(RuleBuilder)}, for settings such as {@link Rule#of(Map)} takes and {@link Rule#settings} gives. */
    public static Fitter of(Map<String, ?> settings) {
        return new Fitter(RuleDefinition.of(Settings.copy(settings)), List.of(), FitOptions.MAXIMUM_LIKELIHOOD);
    }

    /** Holds the named parameters at their given values, as well as any that are held already. */
    public Fitter fixing(String... parameters) {
        Set<String> fixed =
                Stream.concat(options.fixed().stream(), Stream.of(parameters)).collect(Collectors.toUnmodifiableSet());
        return with(new FitOptions(fixed, options.draws(), options.tempers(), false, options.progress()));
    }

    /** Gives posterior means and intervals from a chain of this many draws, in place of the maximum of the likelihood. */
    public Fitter posterior(int draws) {
        return drawing(draws, false);
    }

    /** Gives the posterior under the rule's prior from this many draws by tempering, and the {@linkplain Fit#logEvidence evidence}. */
    public Fitter tempered(int draws) {
        return drawing(draws, true);
    }

    private Fitter drawing(int draws, boolean tempers) {
        if (draws < FitOptions.MIN_DRAWS || draws > FitOptions.MAX_DRAWS) {
            throw new IllegalArgumentException(
                    "draws is " + draws + ", but must be from " + FitOptions.MIN_DRAWS + " to " + FitOptions.MAX_DRAWS);
        }
        return with(new FitOptions(options.fixed(), draws, tempers, false, options.progress()));
    }

    /** Tells {@code progress} how the fit is getting on. */
    public Fitter reportingTo(Progress progress) {
        return with(new FitOptions(options.fixed(), options.draws(), options.tempers(), false, progress));
    }

    private Fitter with(FitOptions changed) {
        return new Fitter(settings, statistics, changed);
    }

    /** As {@link #fit(Map)}, for one series. */
    public Fit fit(String series, List<Tick> ticks) {
        return fit(Map.of(series, ticks));
    }

    /**
     * Fits one set of parameters to all the series, given by name.
     *
     * @throws SettingException if a setting is wrong, the model has no parameters, or there are too few ticks
     * @throws IllegalStateException if your own model throws, with that exception as its cause
     */
    public Fit fit(Map<String, List<Tick>> series) {
        CompiledRule reading = Fits.forReading(settings);
        List<RejectedTick> rejected = new ArrayList<>();
        // In order of their names, since the order of a sum shows in its last bits.
        List<History> histories = new TreeMap<>(series)
                .entrySet().stream()
                        .map(each -> RejectedTick.sift(each.getKey(), reading, each.getValue(), rejected))
                        .toList();
        if (!rejected.isEmpty()
                && histories.stream().allMatch(history -> history.ticks().isEmpty())) {
            throw new SettingException(
                    "model",
                    "has no ticks to fit, as all were rejected. For the first, "
                            + rejected.get(0).rejection().message());
        }
        List<Fitted> results = Fits.all(settings, histories, options);
        RuleDefinition fitted = results.get(0)
                .interval()
                .map(step -> settings.with("interval", step))
                .orElse(settings);
        for (Fitted result : results) {
            fitted = fitted.with(result.section(), result.settings());
        }
        return new Fit(new Rule(fitted, statistics, options.progress()), results, rejected);
    }
}
