package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Resampling;

/**
 * The settings of the loop that selects, moves and weighs.
 *
 * @param guided whether particles move by the model's proposal, where it has one
 * @param lookAhead whether parents are selected with the observation in view
 */
public record SamplerSettings(
        int particles, Resampling resampling, double essThreshold, boolean guided, boolean lookAhead) {
    static final int MAX_PARTICLES = 1_000_000;

    public static SamplerSettings from(Settings settings, boolean guided, boolean lookAhead) {
        return new SamplerSettings(
                settings.integer("particles", 2, MAX_PARTICLES, 1000),
                settings.choice("resampling", Resampling.SYSTEMATIC),
                settings.number("essThreshold", Range.between(0, 1), 0.5),
                guided,
                lookAhead);
    }

    public Sampler sampler() {
        return new SequentialSampler(this);
    }

    boolean resamplesAt(double ess) {
        return essThreshold == 1 || ess < essThreshold * particles;
    }
}
