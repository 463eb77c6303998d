package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.autolevel.KalmanBank;
import dev.undercurrent.filters.internal.filter.cgomsm.Cgomsm;
import dev.undercurrent.filters.internal.filter.discrete.ForwardFilter;
import dev.undercurrent.filters.internal.filter.discrete.GridFilter;
import dev.undercurrent.filters.internal.filter.gaussianmixture.GaussianSumTypes;
import dev.undercurrent.filters.internal.filter.gaussianmixture.VariationalFilter;
import dev.undercurrent.filters.internal.filter.joint.JointBank;
import dev.undercurrent.filters.internal.filter.kalman.KalmanFilter;
import dev.undercurrent.filters.internal.filter.neural.Amortized;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The filters, by the name that {@code filter.type} gives them. */
public final class FilterTypes {
    private static final String DEFAULT = "sir";

    /** The filters that are trained on simulations of the model, and never consult it afterwards. */
    static final Set<String> TRAINED = Set.of("cgomsm", "amortized", "variational");

    private static final Map<String, FilterType> BY_NAME = Map.ofEntries(
            Map.entry("sir", ParticleFilterTypes.SIR),
            Map.entry("guided", ParticleFilterTypes.GUIDED),
            Map.entry("apf", ParticleFilterTypes.AUXILIARY),
            Map.entry("sqmc", ParticleFilterTypes.QUASI_RANDOM),
            Map.entry("isir", ParticleFilterTypes.INDEPENDENT),
            Map.entry("kalman", KalmanFilter.TYPE),
            Map.entry("kalman-bank", KalmanBank.TYPE),
            Map.entry("joint-bank", JointBank.TYPE),
            Map.entry("switching-kalman", GaussianSumTypes.SWITCHING_KALMAN),
            Map.entry("gauss-hermite", GaussianSumTypes.GAUSS_HERMITE),
            Map.entry("rbpf", GaussianSumTypes.RAO_BLACKWELLIZED),
            Map.entry("variational", VariationalFilter.TYPE),
            Map.entry("amortized", Amortized.TYPE),
            Map.entry("grid", GridFilter.TYPE),
            Map.entry("forward", ForwardFilter.TYPE),
            Map.entry("cgomsm", Cgomsm.TYPE));

    private static final Map<String, String> CHOICES = Stream.concat(
                    BY_NAME.keySet().stream(), Stream.of(FilterChoice.AUTO))
            .collect(Collectors.toUnmodifiableMap(name -> name, name -> name));

    private FilterTypes() {}

    public static Set<String> names() {
        return BY_NAME.keySet();
    }

    /** Whether the named filter can run a model. {@code timed} says that steps may span any time. */
    public static boolean canRun(String name, Model model, boolean timed) {
        return (!model.has(Capability.ONE_FILTER) || name.equals(usual(model)))
                && (!timed || model.has(Capability.SPANS_GAPS))
                && Methods.whyNot(name, model).isEmpty()
                && Objects.requireNonNull(BY_NAME.get(name)).canRun(model, timed);
    }

    /** The filter that runs a model unless its rule names another. */
    static String usual(Model model) {
        return model.find(Capability.USUAL_FILTER).orElse(DEFAULT);
    }

    /** Why the filter of a configured rule ignores a tick's own noise, if it does. */
    static Optional<String> whyNoOwnNoise(Settings rule) {
        return Optional.of(String.valueOf(rule.section("filter").effective().get("type")))
                .filter(TRAINED::contains)
                .map(name -> name + ": it is trained for one noiseSd");
    }

    /** Reads the sections of a rule that concern its filter. */
    static FilterFactory configure(
            ParametricModel model, Settings rule, boolean timed, long seed, BuildOptions options) {
        if (options.method().isPresent()) {
            return OfflineSmoothers.configure(
                    new FilterRequest(options.method().get().name(), model, rule, timed, seed, options));
        }
        if (LearningTypes.samplesParameters(rule)) {
            return InnerFilters.underSmc2(new FilterRequest(LearningTypes.SMC2, model, rule, timed, seed, options));
        }
        Settings filter = rule.section("filter");
        // A number of particles asks for a particle filter, wherever one can run.
        String usual = filter.given().containsKey("particles") && !model.model().has(Capability.ONE_FILTER)
                ? DEFAULT
                : usual(model.model());
        if (filter.choice("type", CHOICES, usual).equals(FilterChoice.AUTO)) {
            // The effective settings name the filter, so stored state never depends on how a later release chooses.
            FilterChoice.of(model, rule, timed, options).forEach(filter::supply);
        }
        FilterType type = filter.choice("type", BY_NAME, usual);
        FilterRequest request = new FilterRequest(filter.text("type", usual), model, rule, timed, seed, options);
        Optional<String> need = model.model().find(Capability.ONE_FILTER);
        if (need.isPresent() && !request.filterType().equals(usual)) {
            throw request.impossible(need.get() + ". Use " + usual);
        }
        Methods.whyNot(request.filterType(), model.model()).ifPresent(why -> {
            throw filter.error("type", "is " + request.filterType() + ", which cannot run these equations: " + why);
        });
        return type.factory(request);
    }

    /** A rule's sections for a filter that gives nothing but its state and its likelihood. */
    static Settings alone(Map<String, Object> filter) {
        return new Settings(Map.of("filter", filter, "smoothing", "none", "variance", "none"));
    }
}
