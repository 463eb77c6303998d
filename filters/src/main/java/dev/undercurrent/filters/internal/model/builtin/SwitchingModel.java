package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.List;
import java.util.Optional;

/** A model whose regime follows a Markov chain, and whose state moves by a linear map of that regime's. */
abstract class SwitchingModel extends Model {
    private final SwitchingTransition prior;
    private final SwitchingTransition transition;

    /** The first regime comes from the chain's long-run distribution, and the first state from that regime's prior. */
    SwitchingModel(
            List<String> components,
            int observationSize,
            MarkovChain chain,
            List<LinearMap> priors,
            List<LinearMap> dynamics) {
        super(StateLayout.of(components).withRegimes(chain.regimes()), observationSize);
        prior = new SwitchingTransition(chain.settled(), priors);
        transition = new SwitchingTransition(chain, dynamics);
        // The prior is no stationary distribution, but a simulation that starts there soon settles.
        boolean stable = dynamics.stream().allMatch(map -> map.stationary().isPresent());
        capabilities
                .add(Linear.SWITCHING_DYNAMICS, step -> step.first() ? prior : transition)
                .addOptional(Capability.STATIONARY, stable ? Optional.of(prior) : Optional.empty());
    }

    @Override
    public final Transition prior(Step step) {
        return prior;
    }

    @Override
    public final Transition transition(Step step) {
        return transition;
    }
}
