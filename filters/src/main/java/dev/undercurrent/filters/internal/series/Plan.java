package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.learning.SelfStarting;
import dev.undercurrent.filters.internal.model.DataSummary;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Models;
import dev.undercurrent.filters.internal.settings.Settings;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A rule's settings, made ready to run.
 *
 * @param forecast how many steps ahead each estimate looks, or 0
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
        int forecast,
        String kind) {
    private static final long BYTES_AROUND_FILTER = 512;
    private static final long BYTES_PER_TIME = 32;

    public static Plan from(Map<String, ?> settings) {
        return from(new Settings(settings), Recipe.Extras.NONE);
    }

    public static Plan from(Settings settings, Recipe.Extras extras) {
        Glob glob = new Glob(Normalizer.normalize(settings.text("match", "*"), Normalizer.Form.NFC));
        long seed = settings.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 0);
        Transform transform = settings.choice("transform", Transform.NONE);
        TimeRules time = TimeRules.from(settings);
        Outliers outliers = Outliers.from(settings);

        settings.require("model", "name a model, as in {type: local-level, processSd: 1, noiseSd: 1}");
        Settings modelSettings = settings.section("model");
        Set<String> leftOut = settings.has("learning") ? Models.complete(modelSettings, DataSummary.UNKNOWN) : Set.of();
        Model model = Models.from(modelSettings);
        modelSettings.finish();
        String modelType = modelSettings.text("type");
        Recipe recipe = new Recipe(modelType, model, settings, time.interval().isPresent(), seed, extras);
        refuseWhatTheModelCannot(recipe);

        Method method = Methods.from(recipe);
        int forecast =
                settings.has("forecast") ? settings.section("forecast").integer("steps", 1, Limits.MAX_LAG, 1) : 0;
        settings.finish();
        if (method.bytes() > Limits.MAX_STATE_BYTES && !extras.hindsight()) {
            throw settings.error(
                    "filter",
                    "needs " + (method.bytes() >> 20)
                            + " MB for each series with this smoothing and variance, but the most is "
                            + (Limits.MAX_STATE_BYTES >> 20) + " MB: use fewer particles or a shorter lag");
        }
        if (!leftOut.isEmpty()) {
            method = selfStarting(method, settings, leftOut, extras);
        }
        String kind = String.join(
                " ",
                Settings.nameOf(transform),
                modelType,
                String.join(",", model.components()),
                model.regimes() + "/" + model.emission().size(),
                method.family());
        return new Plan(glob, seed, time, transform, outliers, model, method, forecast, kind);
    }

    private static void refuseWhatTheModelCannot(Recipe recipe) {
        Model model = recipe.model();
        if (recipe.timed() && model.whyNoGaps().isPresent()) {
            throw recipe.rule()
                    .error(
                            "interval",
                            "is set, but this " + recipe.modelType() + " model cannot span gaps: "
                                    + model.whyNoGaps().get());
        }
        for (String key : List.of("outliers", "forecast")) {
            if (recipe.rule().has(key) && !model.emission().generative()) {
                throw recipe.rule()
                        .error(
                                key,
                                "is set, but " + recipe.modelType()
                                        + " does not implement ParticleModel.WithObservations");
            }
        }
        if (recipe.rule().has("forecast") && model.inputSize() > 0) {
            throw recipe.rule()
                    .error("forecast", "is set, but this model is driven by inputs, and their future is unknown");
        }
    }

    /** The stand-in values have served to validate the rule, and are not its settings: each series finds its own. */
    private static Method selfStarting(Method method, Settings settings, Set<String> leftOut, Recipe.Extras extras) {
        Settings model = settings.section("model");
        model.forgetDefaults(leftOut);
        Map<String, Object> incomplete = Settings.copy(settings.effective());
        return method.startingWith(() -> new SelfStarting(data -> {
            Settings completed = new Settings(incomplete);
            Models.complete(completed.section("model"), data);
            return from(completed, extras).method.factory().get();
        }));
    }

    public long bytes() {
        return BYTES_AROUND_FILTER + BYTES_PER_TIME * method.lag() + method.bytes();
    }
}
