package dev.undercurrent.filters.internal.filter.posterior;

import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.prior.Prior;
import java.util.Optional;
import java.util.function.Function;

/**
 * What all series under one rule of SMC² share.
 *
 * @param typical the inner filter at the model's own values
 * @param inner gives it at any others, if it can run them
 * @param centred whether the model's first state is centred on the first observation, which then says nothing of the parameters
 * @param identity changes with the prior and with the model's values, under which a stored posterior holds
 */
public record Smc2Setup(
        Smc2Settings settings,
        Prior prior,
        FilterFactory typical,
        Function<ParametricModel, Optional<FilterFactory>> inner,
        boolean centred,
        int identity) {
    /** Empty for a point that the prior rules out, or that the filter cannot run. */
    Optional<FilterFactory> factoryAt(double[] point) {
        return prior.model(point).flatMap(inner);
    }

    /** Whether a step's predictive density is a factor of the likelihood. */
    boolean scores(Step step) {
        return step.observation() != null && step.phase() != Step.Phase.RESTART && !(centred && step.first());
    }
}
