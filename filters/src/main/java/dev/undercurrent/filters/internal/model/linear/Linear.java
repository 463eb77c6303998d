package dev.undercurrent.filters.internal.model.linear;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The capabilities that describe a model's linear and normal structure, which exact filters rely on. Each is a function
 * of the step, and dynamics lead into that step, so that they are the prior at the first.
 */
public final class Linear {
    /** The next state is a linear map of the last, with normal noise. */
    public static final Capability<Function<Step, LinearTransition>> DYNAMICS =
            new Capability<>("its dynamics are not linear");

    /** The same holds within each regime. A model without regimes counts as having one. */
    public static final Capability<Function<Step, SwitchingTransition>> SWITCHING_DYNAMICS =
            new Capability<>("its dynamics are not linear within each regime");

    /** The next state is any function of the last, with normal noise. */
    public static final Capability<Function<Step, GaussianTransition>> NORMAL_DYNAMICS =
            new Capability<>("its process noise is not normal");

    /** The observation is a linear map of the state, with normal noise. */
    public static final Capability<Function<Step, LinearMap>> OBSERVATION =
            new Capability<>("its observations are not linear with normal noise");

    /** The same holds within each regime, for which there is one map each. */
    public static final Capability<Function<Step, List<LinearMap>>> SWITCHING_OBSERVATION =
            new Capability<>("its observations are not linear within each regime");

    /** The observation is centred on a linear map of the state. The map's noise gives the scale of noise of any shape. */
    public static final Capability<Function<Step, LinearMap>> OBSERVATION_MEAN =
            new Capability<>("its observations are not centred on a linear map of the state");

    private Linear() {}

    /** Adds {@link #DYNAMICS}, and the capabilities that follow from it. */
    public static void addDynamics(Capabilities capabilities, Function<Step, LinearTransition> dynamics) {
        capabilities
                .add(DYNAMICS, dynamics)
                .add(NORMAL_DYNAMICS, dynamics::apply)
                .add(
                        SWITCHING_DYNAMICS,
                        step -> SwitchingTransition.single(dynamics.apply(step).map()));
    }

    /** Adds {@link #OBSERVATION}, and the capabilities that follow from it. */
    public static void addObservation(Capabilities capabilities, Function<Step, LinearMap> observation) {
        capabilities
                .add(OBSERVATION, observation)
                .add(OBSERVATION_MEAN, observation)
                .add(SWITCHING_OBSERVATION, step -> List.of(observation.apply(step)));
    }

    /** An observation with the noise that the step's tick gives for each of its values, or as it is if the tick gives none. */
    public static LinearMap withOwnNoise(LinearMap observation, Step step) {
        if (!step.hasOwnNoise()) {
            return observation;
        }
        double[] sds = new double[observation.size()];
        Arrays.fill(sds, step.noiseSd(0));
        return new LinearMap(observation.matrix(), observation.offset(), Covariance.ofSds(sds));
    }
}
