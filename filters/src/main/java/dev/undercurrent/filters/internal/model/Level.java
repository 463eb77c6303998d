package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.OptionalDouble;
import org.ejml.dense.row.CommonOps_DDRM;

/** The settings of an observed level, which the level and trend models share. */
record Level(double processSd, OptionalDouble initialMean, double initialSd, LinearMap observation, Emission emission) {
    /** Reads them for a state of {@code size} components, the first of which is the level. */
    static Level from(Settings settings, int size) {
        double processSd = settings.number("processSd", Range.NOT_NEGATIVE);
        double noiseSd = settings.number("noiseSd", Range.POSITIVE);
        Noise noise = Noise.from(settings);
        OptionalDouble initialMean = settings.optionalNumber("initialMean", Range.ANY);
        // Wide enough to leave the first estimate to the first observation, and narrow enough for particles to cover.
        double initialSd = settings.number("initialSd", Range.NOT_NEGATIVE, Math.min(10 * noiseSd, 1e50));
        LinearMap observation =
                new LinearMap(CommonOps_DDRM.identity(1, size), Matrices.column(0), Covariance.ofSds(noiseSd));
        Emission emission =
                noise instanceof NormalNoise ? new LinearEmission(observation) : new LevelEmission(noiseSd, noise);
        return new Level(processSd, initialMean, initialSd, observation, emission);
    }
}
