package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.EmStep;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.emission.Noise;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.List;
import java.util.Optional;
import org.ejml.dense.row.CommonOps_DDRM;

/** What the level and trend models share: a state whose first component is a level, which is seen through noise. */
abstract class Level extends LinearModel {
    static final Parameter PROCESS_SD = Parameter.number("processSd", Domain.NOT_NEGATIVE)
            .startingAtScale(data -> Math.sqrt(data.changeVariance() - 2 * data.noiseVariance()));
    static final Parameter NOISE_SD =
            Parameter.number("noiseSd", Domain.POSITIVE).startingAtScale(DataSummary::noiseSd);
    static final Parameter INITIAL_MEAN =
            Parameter.number("initialMean", Domain.ANY).optional();

    /** Wide enough to leave the first estimate to the first observation, and narrow enough for particles to cover. */
    static final Parameter INITIAL_SD = Parameter.number("initialSd", Domain.NOT_NEGATIVE)
            .orElse(others -> Math.min(10 * others.number(NOISE_SD), 1e50));

    private final double noiseSd;
    private final Noise noise;

    Level(List<String> components, LinearMap prior, ParameterVector values) {
        super(
                components,
                prior,
                !values.has(INITIAL_MEAN),
                new LinearMap(
                        CommonOps_DDRM.identity(1, components.size()),
                        Matrices.column(0),
                        Covariance.ofSds(values.number(NOISE_SD))),
                values.has(Noise.DEGREES) ? Optional.of(Noise.from(values)) : Optional.empty());
        noiseSd = values.number(NOISE_SD);
        noise = Noise.from(values);
        capabilities.add(Capability.SPANS_GAPS).add(Capability.OWN_NOISE);
    }

    /** Lets the model learn online: its process noise by {@code dynamics}, and its observation noise as every level does. */
    final void learnBy(EmStep dynamics) {
        capabilities.add(
                Capability.ONLINE_EM,
                timed -> EmStep.ofScales(
                                "observed",
                                // A reading with its own noise says nothing of the usual one.
                                step -> step.observation() == null || step.hasOwnNoise() ? 0 : 1,
                                new EmStep.Scale(NOISE_SD, "residual", this::squaredResiduals))
                        .and(dynamics));
    }

    /** The squared distance of the observation from each level. Under Student's t, a wild value's counts for less. */
    private void squaredResiduals(double[][] previous, double[][] states, Step step, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            Kernels.affine(states[0], 1, -step.observed()[0], out);
            Kernels.affine(out, 1 / noiseSd, 0, out);
            Kernels.multiply(out, out, out);
            // Twice this derivative is the squared standard score times its EM weight, which is 1 for normal noise.
            double[] slope = scratch.column();
            noise.scaleDerivatives(out, slope, scratch.column());
            Kernels.affine(slope, 2 * noiseSd * noiseSd, 0, out);
        }
    }

    /** The square of one component's change over a step. */
    static Functional.Terms squaredChange(int component) {
        return (previous, states, step, out) -> {
            Kernels.subtract(states[component], previous[component], out);
            Kernels.multiply(out, out, out);
        };
    }
}
