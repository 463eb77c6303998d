package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Models;
import dev.undercurrent.filters.internal.settings.Settings;
import java.text.Normalizer;
import java.util.List;

/**
 * A rule's settings, made ready to run.
 *
 * @param kind the same for plans that can continue from each other's filter state
 */
public record Plan(
        Glob glob,
        long seed,
        TimeRules time,
        Transform transform,
        Outliers outliers,
        Model model,
        Method method,
        String kind) {
    private static final long BYTES_AROUND_FILTER = 512;
    private static final long BYTES_PER_TIME = 32;

    public static Plan from(Settings settings, List<Functional> statistics, Progress progress) {
        Glob glob = new Glob(Normalizer.normalize(settings.text("match", "*"), Normalizer.Form.NFC));
        long seed = settings.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 0);
        Transform transform = settings.choice("transform", Transform.NONE);
        TimeRules time = TimeRules.from(settings);
        Outliers outliers = Outliers.from(settings);

        settings.require("model", "name a model, as in {type: local-level, processSd: 1, noiseSd: 1}");
        Settings modelSettings = settings.section("model");
        Model model = Models.from(modelSettings);
        modelSettings.finish();
        String modelType = modelSettings.text("type");
        if (time.interval().isPresent() && model.whyNoGaps().isPresent()) {
            throw settings.error(
                    "interval",
                    "is set, but this " + modelType + " model cannot span gaps: "
                            + model.whyNoGaps().get());
        }

        Method method = Methods.from(new Recipe(
                modelType,
                model,
                settings,
                settings.section("filter"),
                settings.section("smoothing"),
                settings.section("variance"),
                statistics,
                time.interval().isPresent(),
                seed,
                progress));
        settings.finish();
        if (method.bytes() > Limits.MAX_STATE_BYTES) {
            throw settings.error(
                    "filter",
                    "needs " + (method.bytes() >> 20)
                            + " MB for each series with this smoothing and variance, but the most is "
                            + (Limits.MAX_STATE_BYTES >> 20) + " MB: use fewer particles or a shorter lag");
        }
        String kind = String.join(
                " ",
                Settings.nameOf(transform),
                modelType,
                String.join(",", model.components()),
                model.regimes() + "/" + model.emission().size(),
                method.family());
        return new Plan(glob, seed, time, transform, outliers, model, method, kind);
    }

    public long bytes() {
        return BYTES_AROUND_FILTER + BYTES_PER_TIME * method.lag() + method.bytes();
    }
}
