package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.learning.OnlineEm;
import dev.undercurrent.filters.internal.particle.Attachments;
import dev.undercurrent.filters.internal.particle.Design;
import dev.undercurrent.filters.internal.particle.IndependentSampler;
import dev.undercurrent.filters.internal.particle.QuasiSampler;
import dev.undercurrent.filters.internal.smoothing.Paris;
import dev.undercurrent.filters.internal.variance.Variances;

/** Puts a particle sampler together with its smoother, its variance estimators and its learner. */
final class ParticleMethods {
    private ParticleMethods() {}

    static Method sir(Recipe recipe) {
        return sequential(recipe, false, false);
    }

    static Method guided(Recipe recipe) {
        return sequential(recipe, true, false);
    }

    static Method auxiliary(Recipe recipe) {
        return sequential(recipe, true, true);
    }

    private static Method sequential(Recipe recipe, boolean guided, boolean lookAhead) {
        Design design = Design.from(recipe.filter(), guided, lookAhead);
        Attachments attachments = new Attachments(recipe.model(), design.particles(), design::sampler);
        if (guided && !lookAhead && recipe.model().guide().isEmpty()) {
            attachments.note(
                    "this " + recipe.modelType() + " model offers no proposal, so guided moves particles as sir does");
        }
        return finish(recipe, Variances.attach(recipe, design, attachments), attachments);
    }

    static Method quasiRandom(Recipe recipe) {
        recipe.noVariance();
        return finish(recipe, false, QuasiSampler.attachments(recipe));
    }

    static Method independent(Recipe recipe) {
        recipe.noVariance();
        return finish(recipe, false, IndependentSampler.attachments(recipe));
    }

    private static Method finish(Recipe recipe, boolean smoothedError, Attachments attachments) {
        Paris.attach(recipe, smoothedError, attachments);
        OnlineEm.attach(recipe, attachments);
        return attachments.toMethod();
    }
}
