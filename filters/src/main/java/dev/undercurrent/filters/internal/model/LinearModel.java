package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A model with linear-Gaussian dynamics. With a {@link LinearEmission} the Kalman filter is exact for it. */
public abstract class LinearModel implements Model {
    private final List<String> components;
    private final LinearMap observation;
    private final Emission emission;
    private final LinearTransition prior;
    private final boolean centred;

    /**
     * Describes the parts that don't depend on elapsed time.
     *
     * @param observation the linear map that {@code emission} is, or is a heavy-tailed form of
     * @param centred whether the prior is always moved to agree with the first observation
     */
    LinearModel(List<String> components, LinearMap prior, boolean centred, LinearMap observation, Emission emission) {
        this.components = List.copyOf(components);
        this.prior = new LinearTransition(prior);
        this.centred = centred;
        this.observation = observation;
        this.emission = emission;
    }

    @Override
    public final List<String> components() {
        return components;
    }

    @Override
    public final Emission emission() {
        return emission;
    }

    @Override
    public final boolean waitsForObservation() {
        return centred;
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

    @Override
    public final LinearTransition arrival(Step step) {
        return step.first() ? prior(step) : transition(step);
    }

    @Override
    public final Optional<Guide> guide() {
        return emission instanceof LinearEmission linear ? Optional.of(new AdaptedGuide(linear)) : Optional.empty();
    }

    /** The mean of the observation, as a linear map of the state. */
    public final LinearMap observation() {
        return observation;
    }
}
