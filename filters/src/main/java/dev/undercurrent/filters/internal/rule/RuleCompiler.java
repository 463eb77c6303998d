package dev.undercurrent.filters.internal.rule;

import dev.undercurrent.filters.internal.catalog.Guessing;
import dev.undercurrent.filters.internal.catalog.ModelTypes;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.parameter.Parameter;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.filters.internal.series.Outliers;
import dev.undercurrent.filters.internal.series.TimeRules;
import dev.undercurrent.filters.internal.series.Transform;
import dev.undercurrent.filters.internal.settings.Settings;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Assembles a rule from its settings. */
public final class RuleCompiler {
    /** The sections that say how a model is filtered, and play no part in reading ticks for a fit. */
    private static final Set<String> FILTER_SECTIONS =
            Set.of("filter", "smoothing", "variance", "learning", "forecast");

    /** An exact filter that has followed a jump of fifty standard deviations is back on track in fewer ticks than this. */
    private static final int RESET_AFTER_LOST = 20;

    private RuleCompiler() {}

    public static CompiledRule compile(Map<String, ?> settings, BuildOptions options) {
        return compile(new Settings(settings), options);
    }

    /** Afterwards, {@code settings} has the rule's effective settings. */
    public static CompiledRule compile(Settings settings, BuildOptions options) {
        CompiledRule rule = compile(settings, options, false);
        if (!rule.parametric().leftOut().isEmpty()) {
            // The placeholders are not the rule's settings, and nor are the defaults that follow from them.
            settings.section("model")
                    .forgetDefaults(rule.parametric().leftOut().stream()
                            .map(Parameter::name)
                            .collect(Collectors.toSet()));
        }
        return rule;
    }

    /** The settings of a rule that a fit needs. */
    public static Settings settingsToFit(Map<String, ?> entry) {
        Map<String, Object> needed = new LinkedHashMap<>(entry);
        needed.keySet().removeAll(FILTER_SECTIONS);
        return new Settings(needed);
    }

    /** A rule from {@link #settingsToFit}, with placeholders for the parameters that it leaves out. */
    public static CompiledRule toFit(Settings settings) {
        settings.require("model", "name the model to fit");
        return compile(settings, BuildOptions.PLAIN, true);
    }

    /**
     * A rule with another model of the same family and another seed, under a filter that {@link FilterTypes#canRun} it. It neither
     * smooths nor forecasts, and its state is not for storing.
     */
    public static CompiledRule forLikelihood(
            CompiledRule rule, ParametricModel model, Map<String, Object> filter, long seed) {
        Settings sections = new Settings(Map.of("filter", filter, "smoothing", "none", "variance", "none"));
        return rule.with(seed, model, FilterTypes.configure(model, sections, rule.timed(), seed, BuildOptions.PLAIN));
    }

    private static CompiledRule compile(Settings settings, BuildOptions options, boolean fitting) {
        Glob glob = new Glob(Normalizer.normalize(settings.text("match", "*"), Normalizer.Form.NFC));
        long seed = settings.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 0);
        Transform transform = settings.choice("transform", Transform.NONE);
        TimeRules time = TimeRules.from(settings);
        Outliers outliers = Outliers.from(settings);
        int resetAfterLost = settings.integer("resetAfterLost", 0, Integer.MAX_VALUE, RESET_AFTER_LOST);
        settings.require("model", "name a model, as in {type: local-level, processSd: 1, noiseSd: 1}");
        ParametricModel model = ModelTypes.read(
                settings.section("model"),
                fitting ? Guessing.FOR_FITTING : settings.has("learning") ? Guessing.FOR_LEARNING : Guessing.NONE);
        settings.section("model").finish();
        boolean timed = time.interval().isPresent();
        refuseWhatTheModelCannotDo(model, settings, timed);
        FilterFactory filter = FilterTypes.configure(model, settings, timed, seed, options);
        int forecast =
                settings.has("forecast") ? settings.section("forecast").integer("steps", 1, Limits.MAX_LAG, 1) : 0;
        settings.finish();
        if (filter.bytes() > Limits.MAX_STATE_BYTES && !options.keepsEveryStep()) {
            throw settings.error(
                    "filter",
                    "needs " + (filter.bytes() >> 20)
                            + " MB for each series with this smoothing and variance, but the most is "
                            + (Limits.MAX_STATE_BYTES >> 20) + " MB: use fewer particles or a shorter lag");
        }
        boolean runsUserCode =
                model.model().has(Capability.USER_CODE) || !options.statistics().isEmpty();
        return new CompiledRule(
                glob,
                seed,
                time,
                transform,
                outliers,
                resetAfterLost,
                model,
                filter,
                forecast,
                runsUserCode,
                stateKind(transform, model, filter));
    }

    private static String stateKind(Transform transform, ParametricModel parametric, FilterFactory filter) {
        Model model = parametric.model();
        return String.join(
                " ",
                Settings.nameOf(transform),
                parametric.type(),
                String.join(",", model.components()),
                model.regimes() + "/" + model.observationSize(),
                filter.family());
    }

    private static void refuseWhatTheModelCannotDo(ParametricModel parametric, Settings rule, boolean timed) {
        Model model = parametric.model();
        Optional<String> whyNoGaps = model.whyNot(Capability.SPANS_GAPS);
        if (timed && whyNoGaps.isPresent()) {
            throw rule.error(
                    "interval",
                    "is set, but this " + parametric.type() + " model cannot span gaps: " + whyNoGaps.get());
        }
        Optional<String> whyNoDraws = model.whyNot(Capability.GENERATIVE);
        for (String key : List.of("outliers", "forecast")) {
            if (rule.has(key) && whyNoDraws.isPresent()) {
                throw rule.error(
                        key, "is set, but " + parametric.type() + " cannot predict observations: " + whyNoDraws.get());
            }
        }
        if (rule.has("forecast") && model.inputSize() > 0) {
            throw rule.error("forecast", "is set, but this model is driven by inputs, and their future is unknown");
        }
    }
}
