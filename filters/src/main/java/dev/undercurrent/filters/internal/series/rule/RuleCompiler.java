package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.SmoothingMethod;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.estimate.Detail;
import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.catalog.Feed;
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
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Assembles a rule from its settings. */
public final class RuleCompiler {
    /** The sections that say how a model is filtered, and play no part in reading ticks for a fit. */
    private static final Set<String> FILTER_SECTIONS =
            Set.of("filter", "smoothing", "variance", "learning", "forecast", "expected", "events");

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
        Settings sections = FilterTypes.alone(filter);
        return rule.with(seed, model, FilterTypes.configure(model, sections, rule.timed(), seed, BuildOptions.PLAIN));
    }

    /** A rule for smoothing by a method. Where that draws the parameters, the pass forwards learns them too, to judge outliers and to find a start. */
    public static CompiledRule toSmooth(Map<String, ?> entry, SmoothingMethod method, Progress progress) {
        Map<String, Object> settings = method.sweeps() > 0 ? sampling(entry) : new LinkedHashMap<>(entry);
        settings.keySet().removeAll(Set.of("smoothing", "variance", "forecast"));
        return compile(settings, BuildOptions.forSmoothing(method, progress));
    }

    /** A rule's settings with SMC² as its learner, if it has a prior. */
    public static Map<String, Object> sampling(Map<String, ?> entry) {
        Map<String, Object> settings = new LinkedHashMap<>(entry);
        if (settings.containsKey(PriorLaws.KEY) && !LearningTypes.samplesParameters(new Settings(entry))) {
            settings.keySet().removeAll(Set.of("smoothing", "variance"));
            settings.put("learning", LearningTypes.SMC2);
        }
        return settings;
    }

    private static CompiledRule compile(Settings settings, BuildOptions options, boolean fitting) {
        Glob glob = new Glob(Normalizer.normalize(settings.text("match", "*"), Normalizer.Form.NFC));
        long seed = settings.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 0);
        Feed feed = Feed.takeFrom(settings);
        Detail wanted = settings.take(Detail.KEY, Detail.class).orElse(Detail.ALL);
        Transform transform = settings.choice("transform", Transform.NONE);
        TimeRules time = TimeRules.from(settings);
        Outliers outliers = Outliers.from(settings);
        int resetAfterLost = settings.integer("resetAfterLost", 0, Integer.MAX_VALUE, RESET_AFTER_LOST);
        settings.require("model", "name a model, such as auto-level or {type: local-level, processSd: 1, noiseSd: 1}");
        PriorLaws priors = PriorLaws.from(settings);
        boolean samples = LearningTypes.samplesParameters(settings);
        if (samples) {
            Prior.require(settings);
        }
        ParametricModel model;
        try {
            model = ModelTypes.read(
                    settings.section("model"),
                    fitting
                            ? Guessing.FOR_FITTING
                            : settings.has("learning") && !samples ? Guessing.FOR_LEARNING : Guessing.NONE,
                    fitting || samples ? priors : PriorLaws.NONE,
                    feed,
                    time.interval());
        } catch (SettingException e) {
            throw priors.explain(e, fitting || samples);
        }
        settings.section("model").finish();
        if (settings.has(PriorLaws.KEY)) {
            // Whether or not anything here samples from it, it must suit the model.
            Prior.of(model, settings);
        }
        boolean timed = time.interval().isPresent();
        refuseWhatTheModelCannotDo(model, settings, timed);
        Preparation preparation = Preparation.from(transform, settings, model, timed);
        EventRules events = EventRules.from(
                settings,
                View.of(model.model(), preparation.angles()),
                model.model().has(Capability.UNKNOWN_NOISE));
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
        boolean runsUserCode =
                model.model().has(Capability.USER_CODE) || !options.statistics().isEmpty();
        return new CompiledRule(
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
                events.on() || events.expects() || settings.has("learning")
                        ? Detail.ALL
                        : new Detail(wanted.intervals(), wanted.pit() || !outliers.equals(Outliers.OFF)),
                runsUserCode,
                stateKind(preparation.transform(), model, filter),
                cautions(model, settings, feed, timed, events));
    }

    /** Says which of the rule's settings do less than a user might think. */
    private static List<String> cautions(
            ParametricModel parametric, Settings rule, Feed feed, boolean timed, EventRules events) {
        Model model = parametric.model();
        List<String> cautions = new ArrayList<>(PriorLaws.from(rule).cautions());
        if (rule.has(PriorLaws.KEY) && !LearningTypes.samplesParameters(rule)) {
            cautions.add(
                    "the filter takes the model's values as known: prior serves only learning: smc2, fit --method smc or pmmh, and smooth --method gibbs");
        }
        if (feed.ownNoise()) {
            model.whyNot(Capability.OWN_NOISE)
                    .map(why -> parametric.type() + ": " + why)
                    .or(() -> FilterTypes.whyNoOwnNoise(rule))
                    .ifPresent(why -> cautions.add("input.noise has no effect under " + why));
        }
        if (events.expects()) {
            model.whyNot(Capability.GENERATIVE)
                    .ifPresent(why -> cautions.add(
                            "there is no expected, surprise or anomaly under " + parametric.type() + ": " + why));
        }
        Transform transform = rule.choice("transform", Transform.NONE);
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
        if (rule.has("forecast") && model.inputSize() > 0) {
            cautions.add(
                    "the forecast takes the inputs to stay as they are. For other inputs, send future ticks that have those inputs and no value");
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
        // The forecast of a linear model or of equations says plainly what holding the inputs would do, and a network's
        // does not.
        if (rule.has("forecast")
                && model.inputSize() > 0
                && !model.has(Linear.DYNAMICS)
                && !model.has(Structure.OF_MODEL)
                && !model.has(Capability.WRITTEN_AS_EQUATIONS)) {
            throw rule.error("forecast", "is set, but this model is driven by inputs, and their future is unknown");
        }
    }
}
