package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.SmoothingMethod;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.estimate.Detail;
import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.catalog.Guessing;
import dev.undercurrent.filters.internal.model.catalog.ModelTypes;
import dev.undercurrent.filters.internal.model.display.View;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.Structure;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.prior.Prior;
import dev.undercurrent.filters.internal.model.prior.PriorLaws;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.filters.internal.series.Outliers;
import dev.undercurrent.filters.internal.series.Preparation;
import dev.undercurrent.filters.internal.series.TimeRules;
import dev.undercurrent.filters.internal.series.Transform;
import dev.undercurrent.filters.internal.series.events.EventRules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Checks a {@link RuleDefinition} as a whole, and builds the model and the filter that it describes. An instance compiles one
 * rule, once.
 */
public final class RuleCompiler {
    private final RuleDefinition definition;
    private final BuildOptions options;
    private final boolean fitting;
    private final Settings settings;

    public RuleCompiler(RuleDefinition definition, BuildOptions options) {
        this(definition, options, false);
    }

    private RuleCompiler(RuleDefinition definition, BuildOptions options, boolean fitting) {
        this.definition = definition;
        this.options = options;
        this.fitting = fitting;
        settings = definition.reader();
    }

    /** For a rule that only reads ticks for a fit. It ignores how they would be filtered, and has placeholders for any parameters left out. */
    public static RuleCompiler forFit(RuleDefinition rule) {
        return new RuleCompiler(rule.without(RuleKeys.OF_FILTERING), BuildOptions.PLAIN, true);
    }

    public static CompiledRule compile(Map<String, ?> entry, BuildOptions options) {
        return new RuleCompiler(RuleDefinition.of(entry), options).compile();
    }

    /**
     * A rule with another model of the same family and another seed, under a filter that {@link FilterTypes#canRun} it. It neither
     * smooths nor forecasts, and its state is not for storing.
     */
    public static CompiledRule forLikelihood(
            CompiledRule rule, ParametricModel model, Map<String, Object> filter, long seed) {
        Settings sections = FilterTypes.alone(filter);
        return rule.with(seed, model, FilterTypes.configure(model, sections, rule.timed(), seed, BuildOptions.PLAIN));
    }

    /** A rule for smoothing by a method. Where that draws the parameters, the pass forwards learns them too, to judge outliers and to find a start. */
    public static CompiledRule toSmooth(Map<String, ?> entry, SmoothingMethod method, Progress progress) {
        RuleDefinition rule = RuleDefinition.of(method.sweeps() > 0 ? sampling(entry) : entry)
                .without(List.of(RuleKeys.SMOOTHING, RuleKeys.VARIANCE, RuleKeys.FORECAST));
        return new RuleCompiler(rule, BuildOptions.forSmoothing(method, progress)).compile();
    }

    /** A rule's settings with SMC² as its learner, if it has a prior. */
    public static Map<String, Object> sampling(Map<String, ?> entry) {
        Map<String, Object> settings = new LinkedHashMap<>(entry);
        if (settings.containsKey(PriorLaws.KEY) && !LearningTypes.samplesParameters(new Settings(entry))) {
            settings.keySet().removeAll(List.of(RuleKeys.SMOOTHING.name(), RuleKeys.VARIANCE.name()));
            settings.put(RuleKeys.LEARNING.name(), LearningTypes.SMC2);
        }
        return settings;
    }

    /** The reader of the definition. After {@link #compile}, it has the rule's effective settings. */
    public Settings settings() {
        return settings;
    }

    /** Reads the settings in a fixed order, on which the identity of a stored rule depends. */
    public CompiledRule compile() {
        if (fitting) {
            settings.require(RuleKeys.MODEL.name(), "name the model to fit");
        }
        Glob glob = Glob.forNames(settings.get(RuleKeys.MATCH), settings.find(RuleKeys.GROUP));
        long seed = settings.get(RuleKeys.SEED);
        Transform transform = settings.get(Transform.KEY);
        TimeRules time = TimeRules.from(settings, definition.feed().zone());
        Outliers outliers = Outliers.from(settings);
        int resetAfterLost = settings.get(RuleKeys.RESET_AFTER_LOST);
        ParametricModel model = model(time);
        boolean timed = time.interval().isPresent();
        refuseWhatTheModelCannotDo(model, timed);
        Preparation preparation = Preparation.from(transform, settings, model, timed);
        EventRules events = EventRules.from(
                settings,
                View.of(model.model(), preparation.angles()),
                model.model().has(Capability.UNKNOWN_NOISE));
        Optional<String> whyNoDraws = model.model().whyNot(Capability.GENERATIVE);
        if (events.within().isPresent() && whyNoDraws.isPresent()) {
            throw settings.error("events", "has within, but " + model.type() + " cannot forecast: " + whyNoDraws.get());
        }
        FilterFactory filter = FilterTypes.configure(model, settings, timed, seed, options);
        ForecastRequest forecast = ForecastRequest.from(settings);
        if (!preparation.angles().isEmpty()
                && (forecast.below().isPresent() || forecast.above().isPresent())) {
            throw settings.error(
                    "forecast", "has below or above, which are not defined for angles, or for latitude and longitude");
        }

        settings.finish();
        if (filter.bytes() > Limits.MAX_STATE_BYTES && !options.keepsEveryStep()) {
            throw settings.error(
                    "filter",
                    "needs " + (filter.bytes() >> 20)
                            + " MB for each series with this smoothing and variance, but the most is "
                            + (Limits.MAX_STATE_BYTES >> 20) + " MB: use fewer particles or a shorter lag");
        }
        if (!fitting && !model.leftOut().isEmpty()) {
            // The placeholders are not the rule's settings, and nor are the defaults that follow from them.
            settings.section(RuleKeys.MODEL)
                    .forgetDefaults(
                            model.leftOut().stream().map(Parameter::name).collect(Collectors.toSet()));
        }
        Detail wanted = definition.detail();
        boolean runsUserCode =
                model.model().has(Capability.USER_CODE) || !options.statistics().isEmpty();
        CompiledRule rule = new CompiledRule(
                glob,
                seed,
                time,
                preparation,
                outliers,
                resetAfterLost,
                model,
                filter,
                forecast,
                events,
                // Events and learners read both parts, and an outlier gate may have its threshold anywhere.
                events.on() || events.expects() || settings.has(RuleKeys.LEARNING)
                        ? Detail.ALL
                        : new Detail(wanted.intervals(), wanted.pit() || !outliers.equals(Outliers.OFF)),
                runsUserCode,
                stateKind(preparation.transform(), model, filter),
                cautions(model, transform, timed, events));
        Optional<String> whyNoSums = rule.whyNoSums();
        if (forecast.cumulative() && whyNoSums.isPresent()) {
            throw settings.section(RuleKeys.FORECAST).error("cumulative", "is set, but " + whyNoSums.get());
        }
        return rule;
    }

    private ParametricModel model(TimeRules time) {
        settings.require(
                RuleKeys.MODEL.name(),
                "name a model, such as auto-level or {type: local-level, processSd: 1, noiseSd: 1}");
        PriorLaws priors = PriorLaws.from(settings);
        boolean samples = LearningTypes.samplesParameters(settings);
        if (samples) {
            Prior.require(settings);
        }
        boolean learns = settings.has(RuleKeys.LEARNING) && !samples;
        Guessing guessing = fitting ? Guessing.FOR_FITTING : learns ? Guessing.FOR_LEARNING : Guessing.NONE;
        Settings section = settings.section(RuleKeys.MODEL);
        ParametricModel model;
        try {
            PriorLaws standIns = fitting || samples ? priors : PriorLaws.NONE;
            model = ModelTypes.read(section, guessing, standIns, definition.feed(), time.interval());
        } catch (SettingException e) {
            throw priors.explain(e, fitting || samples);
        }
        section.finish();
        if (settings.has(RuleKeys.PRIOR)) {
            // Whether or not anything here samples from it, it must suit the model.
            Prior.of(model, settings);
        }
        return model;
    }

    /** Says which of the rule's settings do less than a user might think. */
    private List<String> cautions(ParametricModel parametric, Transform transform, boolean timed, EventRules events) {
        Model model = parametric.model();
        List<String> cautions = new ArrayList<>(PriorLaws.from(settings).cautions());
        if (settings.has(RuleKeys.PRIOR) && !LearningTypes.samplesParameters(settings)) {
            cautions.add(
                    "the filter takes the model's values as known: prior serves only learning: smc2, fit --method smc or pmmh, and smooth --method gibbs");
        }
        if (definition.feed().ownNoise()) {
            model.whyNot(Capability.OWN_NOISE)
                    .map(why -> parametric.type() + ": " + why)
                    .or(() -> FilterTypes.whyNoOwnNoise(settings))
                    .ifPresent(why -> cautions.add("input.noise has no effect under " + why));
        }
        if (events.expects()) {
            model.whyNot(Capability.GENERATIVE)
                    .ifPresent(why -> cautions.add(
                            "there is no expected, surprise or anomaly under " + parametric.type() + ": " + why));
        }

        if (transform == Transform.RATE && !timed) {
            cautions.add(
                    "rate is a plain difference, and a lost tick looks like a spike, until interval gives the time that it is a rate over");
        }
        if (transform == Transform.DIFFERENCE && timed) {
            cautions.add(
                    "a difference is not divided by its gap, so a lost tick makes it larger: for a counter, use rate");
        }
        model.find(Capability.WRITTEN_AS_EQUATIONS).ifPresent(own -> cautions.addAll(own.apply(timed)));
        if (timed) {
            model.find(Capability.GAP_CAUTION).flatMap(Supplier::get).ifPresent(cautions::add);
        }
        if (settings.has(RuleKeys.FORECAST) && model.inputSize() > 0) {
            cautions.add(
                    "the forecast takes the inputs to stay as they are. For other inputs, give them to undercurrent forecast, or to Series.forecast");
        }
        return cautions;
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

    private void refuseWhatTheModelCannotDo(ParametricModel parametric, boolean timed) {
        Model model = parametric.model();
        Optional<String> whyNoGaps = model.whyNot(Capability.SPANS_GAPS);
        if (timed && whyNoGaps.isPresent()) {
            throw settings.error(
                    "interval",
                    "is set, but this " + parametric.type() + " model cannot span gaps: " + whyNoGaps.get());
        }
        Optional<String> whyNoDraws = model.whyNot(Capability.GENERATIVE);
        for (String key : List.of("outliers", "forecast")) {
            if (settings.has(key) && whyNoDraws.isPresent()) {
                throw settings.error(
                        key, "is set, but " + parametric.type() + " cannot predict observations: " + whyNoDraws.get());
            }
        }
        // A linear model or equations show plainly what holding the inputs would do, and a network does not.
        if (settings.has(RuleKeys.FORECAST)
                && model.inputSize() > 0
                && !model.has(Linear.DYNAMICS)
                && !model.has(Structure.OF_MODEL)
                && !model.has(Capability.WRITTEN_AS_EQUATIONS)) {
            throw settings.error("forecast", "is set, but this model is driven by inputs, and their future is unknown");
        }
    }
}
