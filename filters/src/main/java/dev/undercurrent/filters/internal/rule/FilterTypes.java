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

/** The filters, by the name that {@code filter.type} gives them. */
public final class FilterTypes {
    private static final String DEFAULT = "sir";

    /** The one filter that can run a model whose noise levels are unknown. */
    private static final String FOR_UNKNOWN_NOISE = "kalman-bank";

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
        FilterType type = rule.section("filter").choice("type", BY_NAME, usual);
        FilterRequest request =
                new FilterRequest(rule.section("filter").text("type", usual), model, rule, timed, seed, options);
        if (unknownNoise && !request.filterType().equals(FOR_UNKNOWN_NOISE)) {
            throw request.impossible("given parameters. Use " + FOR_UNKNOWN_NOISE);
        }
        return type.factory(request);
    }
}
