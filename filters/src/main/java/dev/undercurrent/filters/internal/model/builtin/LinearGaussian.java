package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Inputs;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.linear.Powers;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** Any linear-Gaussian model: x′ = F·x + c + B·u + N(0, Q) and y = H·x + d + N(0, R), where u are the tick's inputs. */
public final class LinearGaussian extends LinearModel {
    private final LinearTransition oneStep;
    private final Powers powers;
    private final boolean driven;

    public LinearGaussian(List<String> components, LinearSystem system, ParameterVector values) {
        super(components, system.prior(values), false, system.observation(values), Optional.empty());
        oneStep = new LinearTransition(system.dynamics(values));
        driven = values.has(system.control());
        DMatrixRMaj control = driven ? values.matrix(system.control()) : new DMatrixRMaj(components.size(), 0);
        powers = new Powers(oneStep.map(), control);
        capabilities.add(Capability.SPANS_GAPS).add(Capability.GAP_CAUTION, this::gapCaution);
        if (driven) {
            capabilities
                    .add(Capability.INPUTS, Inputs.standardNormal(control.numCols))
                    .lack(Capability.STATIONARY, "it is driven by inputs");
        } else {
            capabilities.addOptional(
                    Capability.STATIONARY, oneStep.map().stationary().map(LinearTransition::new));
        }
    }

    private Optional<String> gapCaution() {
        return powers.hasFractions()
                ? Optional.empty()
                : Optional.of(
                        "the transition has no fractional powers, as with an eigenvalue that is negative or zero, so each gap is rounded to whole intervals");
    }

    @Override
    public LinearTransition transition(Step step) {
        return step.elapsed() == 1 && !driven
                ? oneStep
                : new LinearTransition(powers.over(step.elapsed(), driven ? step.inputs() : new double[0]));
    }
}
