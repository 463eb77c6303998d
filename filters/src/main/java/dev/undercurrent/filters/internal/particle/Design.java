package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;

/**
 * The settings of the particle loop.
 *
 * @param guided whether particles move by the model's proposal, where it has one
 * @param lookAhead whether parents are selected with the observation in view
 */
public record Design(
        Model model, int particles, Resampling resampling, double essThreshold, boolean guided, boolean lookAhead) {
    private static final int MAX_PARTICLES = 1_000_000;

    public static Design from(Settings settings, Model model, boolean guided, boolean lookAhead) {
        return new Design(
                model,
                settings.integer("particles", 2, MAX_PARTICLES, 1000),
                settings.choice("resampling", Resampling.SYSTEMATIC),
                settings.number("essThreshold", Range.between(0, 1), 0.5),
                guided,
                lookAhead);
    }

    boolean resamplesAt(double ess) {
        return essThreshold == 1 || ess < essThreshold * particles;
    }
}
