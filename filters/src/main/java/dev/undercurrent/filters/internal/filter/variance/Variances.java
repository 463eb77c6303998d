package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.particle.ParticleFilterBuilder;
import dev.undercurrent.filters.internal.filter.particle.SamplerSettings;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Resampling;
import java.util.Map;
import java.util.Set;

/** The variance estimators, by the name that {@code variance.type} gives them. */
public final class Variances {
    private static final int MAX_ADAPTIVE_LAG = 64;
    private static final String NONE = "none";

    @FunctionalInterface
    private interface Type {
        void attach(Settings settings, SamplerSettings sampling, ParticleFilterBuilder builder);
    }

    private static final Map<String, Type> BY_TYPE = Map.ofEntries(
            Map.entry("adaptive-lag", Variances::adaptiveLag),
            Map.entry("fixed-lag", Variances::fixedLag),
            Map.entry("chan-lai", Variances::chanLai),
            Map.entry(
                    "paris",
                    (settings, sampling, builder) ->
                            backward("paris", settings.get(RuleKeys.VARIANCE_DRAWS), sampling, builder)),
            Map.entry("backward", (settings, sampling, builder) -> backward("backward", 0, sampling, builder)),
            Map.entry(NONE, (settings, sampling, builder) -> {}));

    private Variances() {}

    /** Attaches what the {@code variance} settings ask for, and returns whether they want the smoothed state's too. */
    public static boolean attach(FilterRequest request, SamplerSettings sampling, ParticleFilterBuilder builder) {
        Settings settings = request.variance();
        settings.choice("type", BY_TYPE, "adaptive-lag").attach(settings, sampling, builder);
        if (settings.text("type", "adaptive-lag").equals(NONE)) {
            return false;
        }
        int size = sampling.particles();
        builder.add(RescueError::new, 0);
        builder.add(() -> new LikelihoodVariance(size), Ancestors.bytes(size) + Float.BYTES);
        boolean smoothed = settings.get(RuleKeys.SMOOTHED);
        if (smoothed) {
            noteTheory("variance.smoothed", sampling, builder);
        }
        return smoothed;
    }

    private static void adaptiveLag(Settings settings, SamplerSettings sampling, ParticleFilterBuilder builder) {
        lagged(MAX_ADAPTIVE_LAG, true, sampling, builder);
    }

    private static void fixedLag(Settings settings, SamplerSettings sampling, ParticleFilterBuilder builder) {
        int lag = settings.get(RuleKeys.VARIANCE_LAG);
        lagged(lag, false, sampling, builder);
        noteTheory("variance fixed-lag", sampling, builder);
    }

    private static void lagged(int maxLag, boolean adaptive, SamplerSettings sampling, ParticleFilterBuilder builder) {
        int components = builder.model().components().size();
        builder.add(() -> new LaggedVariance(sampling.particles(), components, maxLag, adaptive), Character.BYTES);
    }

    private static void chanLai(Settings settings, SamplerSettings sampling, ParticleFilterBuilder builder) {
        int size = sampling.particles();
        builder.add(() -> new ChanLaiVariance(size), Ancestors.bytes(size));
        builder.note(
                "variance chan-lai falls to zero once all particles share an ancestor, so it suits short series only");
        noteTheory("variance chan-lai", sampling, builder);
    }

    private static void backward(String name, int draws, SamplerSettings sampling, ParticleFilterBuilder builder) {
        int size = sampling.particles();
        builder.add(() -> new BackwardVariance(size, draws), (long) Float.BYTES * size);
        builder.noteCost(
                "variance " + name, draws > 0 ? "O(draws N^2)" : "O(N^3)", draws > 0 ? 6 + 2.0 * draws : 4.0 * size);
        if (sampling.guided() || sampling.essThreshold() < 1 || sampling.resampling() != Resampling.MULTINOMIAL) {
            builder.note(
                    "variance " + name
                            + " is proven for filter {type: sir, resampling: multinomial, essThreshold: 1}; with other settings it is an approximation");
        }
    }

    private static void noteTheory(String setting, SamplerSettings sampling, ParticleFilterBuilder builder) {
        if (sampling.resampling() != Resampling.MULTINOMIAL) {
            builder.note(setting + " is proven for multinomial resampling; with another scheme it is an approximation");
        }
    }

    public static Set<String> names() {
        return BY_TYPE.keySet();
    }
}
