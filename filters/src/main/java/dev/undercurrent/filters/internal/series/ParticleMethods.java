package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.particle.Attachments;
import dev.undercurrent.filters.internal.particle.Design;
import dev.undercurrent.filters.internal.smoothing.Paris;
import dev.undercurrent.filters.internal.variance.Variances;

/** Puts the particle loop together with its smoother and variance estimators. */
final class ParticleMethods {
    private ParticleMethods() {}

    static Method sir(Recipe recipe) {
        return method(recipe, false, false);
    }

    static Method guided(Recipe recipe) {
        return method(recipe, true, false);
    }

    static Method auxiliary(Recipe recipe) {
        return method(recipe, true, true);
    }

    private static Method method(Recipe recipe, boolean guided, boolean lookAhead) {
        Design design = Design.from(recipe.filter(), recipe.model(), guided, lookAhead);
        Attachments attachments = new Attachments(design);
        if (guided && !lookAhead && recipe.model().guide().isEmpty()) {
            attachments.note(
                    "this " + recipe.modelType() + " model offers no proposal, so guided moves particles as sir does");
        }
        Paris.attach(recipe, Variances.attach(recipe, attachments), attachments);
        return attachments.toMethod();
    }
}
