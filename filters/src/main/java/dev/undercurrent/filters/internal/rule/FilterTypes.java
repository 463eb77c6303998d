package dev.undercurrent.filters.internal.rule;

import dev.undercurrent.filters.internal.discrete.ForwardFilter;
import dev.undercurrent.filters.internal.discrete.GridFilter;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.gaussian.GaussianSumTypes;
import dev.undercurrent.filters.internal.kalman.KalmanFilter;
import dev.undercurrent.filters.internal.learning.KalmanBank;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.neural.Amortized;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.switching.Cgomsm;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The filters, by the name that {@code filter.type} gives them. */
public final class FilterTypes {
    private static final String DEFAULT = "sir";

    /** The one filter that can run a model whose noise levels are unknown. */
    static final String FOR_UNKNOWN_NOISE = "kalman-bank";

    private static final Map<String, FilterType> BY_NAME = Map.ofEntries(
            Map.entry("sir", ParticleFilterTypes.SIR),
            Map.entry("guided", ParticleFilterTypes.GUIDED),
            Map.entry("apf", ParticleFilterTypes.AUXILIARY),
            Map.entry("sqmc", ParticleFilterTypes.QUASI_RANDOM),
            Map.entry("isir", ParticleFilterTypes.INDEPENDENT),
            Map.entry("kalman", KalmanFilter.TYPE),
            Map.entry("kalman-bank", KalmanBank.TYPE),
            Map.entry("switching-kalman", GaussianSumTypes.SWITCHING_KALMAN),
            Map.entry("gauss-hermite", GaussianSumTypes.GAUSS_HERMITE),
            Map.entry("rbpf", GaussianSumTypes.RAO_BLACKWELLIZED),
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
        return (!model.has(Capability.UNKNOWN_NOISE) || name.equals(FOR_UNKNOWN_NOISE))
                && (!timed || model.has(Capability.SPANS_GAPS))
                && Objects.requireNonNull(BY_NAME.get(name)).canRun(model, timed);
    }

    /** Reads the sections of a rule that concern its filter. */
    static FilterFactory configure(
            ParametricModel model, Settings rule, boolean timed, long seed, BuildOptions options) {
        boolean unknownNoise = model.model().has(Capability.UNKNOWN_NOISE);
        String usual = unknownNoise ? FOR_UNKNOWN_NOISE : DEFAULT;
        Settings filter = rule.section("filter");
        if (filter.choice("type", CHOICES, usual).equals(FilterChoice.AUTO)) {
            // The effective settings name the filter itself, so that stored state never depends on how a later release
            // chooses.
            FilterChoice.of(model, rule, timed, options).forEach(filter::supply);
        }
        FilterType type = filter.choice("type", BY_NAME, usual);
        FilterRequest request = new FilterRequest(filter.text("type", usual), model, rule, timed, seed, options);
        if (unknownNoise && !request.filterType().equals(FOR_UNKNOWN_NOISE)) {
            throw request.impossible("given parameters. Use " + FOR_UNKNOWN_NOISE);
        }
        return type.factory(request);
    }
}
