package dev.undercurrent.filters.internal.variance;

import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.particle.Attachments;
import dev.undercurrent.filters.internal.particle.Design;
import dev.undercurrent.filters.internal.particle.Resampling;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Map;

/** The variance estimators, by the name that {@code variance.type} gives them. */
public final class Variances {
    private static final int MAX_ADAPTIVE_LAG = 64;
    private static final String NONE = "none";

    @FunctionalInterface
    private interface Type {
        void attach(Settings settings, Design design, Attachments attachments);
    }

    private static final Map<String, Type> BY_TYPE = Map.of(
            "adaptive-lag",
            Variances::adaptiveLag,
            "fixed-lag",
            Variances::fixedLag,
            "chan-lai",
            Variances::chanLai,
            "paris",
            (settings, design, attachments) ->
                    backward("paris", settings.integer("draws", 2, 32, 3), design, attachments),
            "backward",
            (settings, design, attachments) -> backward("backward", 0, design, attachments),
            NONE,
            (settings, design, attachments) -> {});

    private Variances() {}

    /** Attaches what the {@code variance} settings ask for, and returns whether they want the smoothed state's too. */
    public static boolean attach(Recipe recipe, Design design, Attachments attachments) {
        Settings settings = recipe.variance();
        settings.choice("type", BY_TYPE, "adaptive-lag").attach(settings, design, attachments);
        if (settings.text("type", "adaptive-lag").equals(NONE)) {
            return false;
        }
        int size = design.particles();
        attachments.add(() -> new LikelihoodVariance(size), Ancestors.bytes(size) + Float.BYTES);
        boolean smoothed = settings.flag("smoothed", false);
        if (smoothed) {
            noteTheory("variance.smoothed", design, attachments);
        }
        return smoothed;
    }

    private static void adaptiveLag(Settings settings, Design design, Attachments attachments) {
        // The lag settles near 2 when resampling is occasional, and near the model's memory when it is constant.
        lagged(MAX_ADAPTIVE_LAG, true, design.essThreshold() > 0.9 ? 16 : 3, design, attachments);
    }

    private static void fixedLag(Settings settings, Design design, Attachments attachments) {
        int lag = settings.integer("lag", 1, Limits.MAX_LAG, 20);
        lagged(lag, false, lag, design, attachments);
        noteTheory("variance fixed-lag", design, attachments);
    }

    private static void lagged(int maxLag, boolean adaptive, int usualLag, Design design, Attachments attachments) {
        int components = attachments.model().components().size();
        attachments.add(
                () -> new LaggedVariance(design.particles(), components, maxLag, adaptive),
                (long) Ancestors.bytes(design.particles()) * usualLag);
    }

    private static void chanLai(Settings settings, Design design, Attachments attachments) {
        int size = design.particles();
        attachments.add(() -> new ChanLaiVariance(size), Ancestors.bytes(size));
        attachments.note(
                "variance chan-lai falls to zero once all particles share an ancestor, so it suits short series only");
        noteTheory("variance chan-lai", design, attachments);
    }

    private static void backward(String name, int draws, Design design, Attachments attachments) {
        int size = design.particles();
        attachments.add(() -> new BackwardVariance(size, draws), (long) Float.BYTES * size);
        attachments.noteCost(
                "variance " + name, draws > 0 ? "O(draws N^2)" : "O(N^3)", draws > 0 ? 6 + 2.0 * draws : 4.0 * size);
        if (design.guided() || design.essThreshold() < 1 || design.resampling() != Resampling.MULTINOMIAL) {
            attachments.note(
                    "variance " + name
                            + " is proven for filter {type: sir, resampling: multinomial, essThreshold: 1}; with other settings it is an approximation");
        }
    }

    private static void noteTheory(String setting, Design design, Attachments attachments) {
        if (design.resampling() != Resampling.MULTINOMIAL) {
            attachments.note(
                    setting + " is proven for multinomial resampling; with another scheme it is an approximation");
        }
    }
}
