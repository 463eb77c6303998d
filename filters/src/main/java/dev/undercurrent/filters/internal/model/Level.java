package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.ejml.dense.row.CommonOps_DDRM;

/** The settings of an observed level, which the level and trend models share. */
record Level(
        double processSd,
        OptionalDouble initialMean,
        double initialSd,
        Noise noise,
        LinearMap observation,
        Emission emission) {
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
        return new Level(processSd, initialMean, initialSd, noise, observation, emission);
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        DataSummary summary = data.apply(0);
        return List.of(
                Parameter.positive("processSd", Math.sqrt(summary.changeVariance() - 2 * summary.noiseVariance())),
                Parameter.positive("noiseSd", Math.sqrt(summary.noiseVariance())),
                Noise.DEGREES);
    }

    /** The two statistics from which EM takes the noise's scale: the share of ticks observed, and their squared residual. */
    List<Functional> noiseStatistics() {
        ToDoubleFunction<Step> observed = step -> step.observation() == null ? 0 : 1;
        double scale = observation.noise().sd(0);
        return List.of(
                EmStep.share("observed", observed), EmStep.term("residual", observed, (previous, x, step, out) -> {
                    try (Scratch scratch = Scratch.open(out.length)) {
                        Kernels.affine(x[0], 1, -Objects.requireNonNull(step.observation())[0], out);
                        Kernels.affine(out, 1 / scale, 0, out);
                        Kernels.multiply(out, out, out);
                        // Twice the slope in log-scale is z² for normal noise, and z² with a wild value's weight taken
                        // off for Student's.
                        double[] slope = scratch.column();
                        noise.scaleDerivatives(out, slope, scratch.column());
                        Kernels.affine(slope, 2 * scale * scale, 0, out);
                    }
                }));
    }

    /** The squared change of one component, less {@code drift} of the last state if that is 0 or more. */
    static Functional.Terms squaredChange(int component, int drift) {
        return (previous, x, step, out) -> {
            Kernels.subtract(x[component], previous[component], out);
            if (drift >= 0) {
                Kernels.addScaled(previous[drift], -1, out);
            }
            Kernels.multiply(out, out, out);
        };
    }
}
