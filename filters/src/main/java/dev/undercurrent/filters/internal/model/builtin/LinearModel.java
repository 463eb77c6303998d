package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Location;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.emission.LevelEmission;
import dev.undercurrent.filters.internal.model.emission.Noise;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearEmission;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.proposal.AdaptedGuide;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** A model with linear-Gaussian dynamics. With a {@link LinearEmission} the Kalman filter is exact for it. */
abstract class LinearModel extends Model implements Location {
    private final LinearMap observation;
    private final Emission emission;
    private final Optional<Noise> heavyTailed;
    private final LinearTransition prior;
    private final boolean centred;

    /**
     * Describes the parts that don't depend on elapsed time.
     *
     * @param centred whether the prior is always moved to agree with the first observation
     * @param heavyTailed the shape of the noise of a single observed level, if it is not normal
     */
    LinearModel(
            List<String> components,
            LinearMap prior,
            boolean centred,
            LinearMap observation,
            Optional<Noise> heavyTailed) {
        super(StateLayout.of(components), observation.size());
        this.prior = new LinearTransition(prior);
        this.centred = centred;
        this.observation = observation;
        this.heavyTailed = heavyTailed;
        emission = emissionOf(observation);
        Linear.addDynamics(capabilities, this::dynamics);
        capabilities.add(Capability.LOCATION, this).addIf(centred, Capability.CENTRED_PRIOR);
        if (heavyTailed.isPresent()) {
            capabilities.add(Linear.OBSERVATION_MEAN, this::observation);
        } else {
            AdaptedGuide guide = new AdaptedGuide(step -> (LinearEmission) emission(step));
            Linear.addObservation(capabilities, this::observation);
            capabilities.add(Capability.GUIDE, guide).add(Capability.EXACT_PREDICTION, guide);
        }
    }

    private Emission emissionOf(LinearMap seen) {
        return heavyTailed.isPresent()
                ? new LevelEmission(seen.noise().sd(0), heavyTailed.get())
                : new LinearEmission(seen);
    }

    private LinearTransition dynamics(Step step) {
        return step.first() ? prior(step) : transition(step);
    }

    /** The mean and the scale of a step's observation. */
    LinearMap observation(Step step) {
        return step.hasOwnNoise() && has(Capability.OWN_NOISE) ? Linear.withOwnNoise(observation, step) : observation;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // The usual emission is kept, so that a step makes none.
    public final Emission emission(Step step) {
        LinearMap seen = observation(step);
        return seen == observation ? emission : emissionOf(seen);
    }

    @Override
    public final double[] expected(Step step) {
        double[] last = step.estimate();
        return observation.mean(
                        dynamics(step).map().mean(last == null ? new DMatrixRMaj(columns(), 1) : Matrices.column(last)))
                .data;
    }

    @Override
    public final List<Integer> componentsOf(int value) {
        List<Integer> seen = IntStream.range(0, columns())
                .filter(c -> observation.matrix().get(value, c) != 0)
                .boxed()
                .toList();
        return seen.size() == 1 && observation.matrix().get(value, seen.get(0)) == 1 ? seen : List.of();
    }

    @Override
    public LinearTransition prior(Step step) {
        double[] y = step.observation();
        if (y == null || !(centred || step.phase() == Step.Phase.RESTART)) {
            return prior;
        }
        // The smallest shift of the mean that makes it predict the observation.
        int[] present = Matrices.present(y);
        LinearMap seen = observation.select(present);
        DMatrixRMaj mean = prior.map().offset();
        DMatrixRMaj excess = Matrices.minus(Matrices.column(y, present), seen.mean(mean));
        DMatrixRMaj transposed = Matrices.transpose(seen.matrix());
        DMatrixRMaj inverse = new Covariance(Matrices.times(seen.matrix(), transposed)).divide(transposed);
        return new LinearTransition(
                LinearMap.constant(Matrices.plus(mean, Matrices.times(inverse, excess)), prior.noise()));
    }

    @Override
    public abstract LinearTransition transition(Step step);
}
