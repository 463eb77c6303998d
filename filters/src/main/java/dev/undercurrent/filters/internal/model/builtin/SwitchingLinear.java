package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearEmission;
import dev.undercurrent.filters.internal.model.linear.SwitchingEmission;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Shape;
import java.util.List;

/** A linear-Gaussian model whose matrices follow a hidden Markov chain. */
public final class SwitchingLinear extends SwitchingModel {
    private final Emission emission;

    public SwitchingLinear(List<String> components, List<LinearSystem> regimes, ParameterVector values) {
        super(
                components,
                regimes.get(0).observationSize(values),
                new MarkovChain(values.matrix(switching(regimes.size()))),
                regimes.stream().map(regime -> regime.prior(values)).toList(),
                regimes.stream().map(regime -> regime.dynamics(values)).toList());
        List<LinearMap> observations =
                regimes.stream().map(regime -> regime.observation(values)).toList();
        emission = new SwitchingEmission(
                observations.stream().map(LinearEmission::new).toList());
        capabilities.add(Linear.SWITCHING_OBSERVATION, step -> observations);
    }

    /** The Markov matrix of the regimes. */
    public static Parameter switching(int regimes) {
        return Parameter.of("switching", Shape.square(regimes), Domain.MARKOV_MATRIX)
                .fittedIfGiven();
    }

    @Override
    public Emission emission(Step step) {
        return emission;
    }
}
