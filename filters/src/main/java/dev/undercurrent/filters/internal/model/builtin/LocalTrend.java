package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.EmStep;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.emission.Noise;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.List;

/** A level with a wandering slope: level′ = level + slope + processSd·U, slope′ = slope + slopeSd·U′. */
public final class LocalTrend extends Level {
    private static final int LEVEL = 0;
    private static final int SLOPE = 1;

    private static final Parameter SLOPE_SD = Parameter.number("slopeSd", Domain.NOT_NEGATIVE)
            .startingAtScale(data -> 0.1 * Math.sqrt(data.changeVariance()));
    private static final Parameter INITIAL_SLOPE =
            Parameter.number("initialSlope", Domain.ANY).orElse(0);
    private static final Parameter INITIAL_SLOPE_SD = Parameter.number("initialSlopeSd", Domain.NOT_NEGATIVE)
            .orElse(others -> others.number(NOISE_SD))
            .diffuseAt((data, others) ->
                    Matrices.column(Parameter.boundedScale(data.apply(0).speedBound())));

    public static final ModelFamily FAMILY = ModelFamily.of(
            LocalTrend::new,
            PROCESS_SD,
            NOISE_SD,
            Noise.DEGREES,
            INITIAL_MEAN,
            INITIAL_SD,
            SLOPE_SD,
            INITIAL_SLOPE,
            INITIAL_SLOPE_SD);

    private final double levelVariance;
    private final double slopeVariance;
    private final LinearTransition oneStep;

    private LocalTrend(ParameterVector values) {
        super(
                List.of("level", "slope"),
                LinearMap.constant(
                        Matrices.column(values.optionalNumber(INITIAL_MEAN).orElse(0), values.number(INITIAL_SLOPE)),
                        Covariance.ofSds(values.number(INITIAL_SD), values.number(INITIAL_SLOPE_SD))),
                values);
        levelVariance = values.number(PROCESS_SD) * values.number(PROCESS_SD);
        slopeVariance = values.number(SLOPE_SD) * values.number(SLOPE_SD);
        oneStep = over(1);
        learnBy(EmStep.ofScales(
                "steps",
                EmStep::spansTime,
                new EmStep.Scale(PROCESS_SD, "change", this::squaredLevelNoise),
                new EmStep.Scale(SLOPE_SD, "slope change", LocalTrend::squaredSlopeNoise)));
    }

    /** The square of the slope's change, for each interval of the gap. */
    private static void squaredSlopeNoise(double[][] previous, double[][] states, Step step, double[] out) {
        squaredChange(SLOPE).evaluate(previous, states, step, out);
        Kernels.affine(out, 1 / step.elapsed(), 0, out);
    }

    /**
     * The square of the level's own noise, for each interval of the gap. Over one interval that noise is the part of the level's change
     * that the slope does not explain. Over any other gap, that part also holds the slope's wandering between its two ends, and the
     * square is an expectation given the two together.
     */
    private void squaredLevelNoise(double[][] previous, double[][] states, Step step, double[] out) {
        double n = step.elapsed();
        Kernels.subtract(states[LEVEL], previous[LEVEL], out);
        Kernels.addScaled(previous[SLOPE], -(n + 1) / 2, out);
        Kernels.addScaled(states[SLOPE], -(n - 1) / 2, out);
        Kernels.multiply(out, out, out);
        if (n != 1) {
            double variance = n * levelVariance + slopeVariance * n * (n * n - 1) / 12;
            double ownShare = variance > 0 ? Math.min(1, n * levelVariance / variance) : 0;
            Kernels.affine(
                    out, variance > 0 ? ownShare * levelVariance / variance : 0, (1 - ownShare) * levelVariance, out);
        }
    }

    private LinearTransition over(double steps) {
        BlockTransition block = new BlockTransition(2);
        block.trend(0, steps, levelVariance, slopeVariance);
        return new LinearTransition(block.dense());
    }

    @Override
    public LinearTransition transition(Step step) {
        return step.elapsed() == 1 ? oneStep : over(step.elapsed());
    }
}
