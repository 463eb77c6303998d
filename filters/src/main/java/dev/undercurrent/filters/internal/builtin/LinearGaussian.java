package dev.undercurrent.filters.internal.builtin;

import dev.undercurrent.filters.internal.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.parameter.ParameterVector;
import java.util.List;
import java.util.Optional;

/** Any linear-Gaussian model: x′ = F·x + c + N(0, Q), y = H·x + d + N(0, R). */
public final class LinearGaussian extends LinearModel {
    private final LinearTransition transition;
    private final Capabilities capabilities;

    public LinearGaussian(List<String> components, LinearSystem system, ParameterVector values) {
        super(components, system.prior(values), false, system.observation(values), Optional.empty());
        transition = new LinearTransition(system.dynamics(values));
        capabilities = linearCapabilities
                .without(Capability.SPANS_GAPS, "a matrix in general has no fractional power")
                .withOptional(
                        Capability.STATIONARY, transition.map().stationary().map(LinearTransition::new));
    }

    @Override
    public LinearTransition transition(Step step) {
        return transition;
    }

    @Override
    protected Capabilities capabilities() {
        return capabilities;
    }
}
