package dev.undercurrent.filters.internal.builtin;

import dev.undercurrent.filters.internal.linear.Linear;
import dev.undercurrent.filters.internal.linear.LinearEmission;
import dev.undercurrent.filters.internal.linear.LinearTransition;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.proposal.AdaptedGuide;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A model with linear-Gaussian dynamics. With a {@link LinearEmission} the Kalman filter is exact for it. */
abstract class LinearModel extends Model {
    private final LinearMap observation;
    private final Emission emission;
    private final LinearTransition prior;
    private final boolean centred;

    /** What follows from being linear, to which a subclass adds its own. */
    final Capabilities linearCapabilities;

    /**
     * Describes the parts that don't depend on elapsed time.
     *
     * @param centred whether the prior is always moved to agree with the first observation
     * @param heavyTailed an emission with the mean and scale of {@code observation}, if its noise is not normal
     */
    LinearModel(
            List<String> components,
            LinearMap prior,
            boolean centred,
            LinearMap observation,
            Optional<Emission> heavyTailed) {
        super(StateLayout.of(components), observation.size());
        this.prior = new LinearTransition(prior);
        this.centred = centred;
        this.observation = observation;
        Capabilities dynamics = Linear.withDynamics(
                        Capabilities.BUILT_IN, step -> step.first() ? prior(step) : transition(step))
                .withIf(centred, Capability.CENTRED_PRIOR);
        if (heavyTailed.isPresent()) {
            emission = heavyTailed.get();
            linearCapabilities = dynamics.with(Linear.OBSERVATION_MEAN, step -> observation);
        } else {
            LinearEmission normal = new LinearEmission(observation);
            AdaptedGuide guide = new AdaptedGuide(step -> normal);
            emission = normal;
            linearCapabilities = Linear.withObservation(dynamics, step -> observation)
                    .with(Capability.GUIDE, guide)
                    .with(Capability.EXACT_PREDICTION, guide);
        }
    }

    @Override
    public final Emission emission(Step step) {
        return emission;
    }

    @Override
    public final LinearTransition prior(Step step) {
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
