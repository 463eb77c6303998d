package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearEmission;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.proposal.AdaptedGuide;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A model that a user wrote as equations. What it can do follows from their form. */
final class EquationModel extends Model {
    private final Equations equations;
    private final double[] parameters;
    private final Dynamics.Bound initial;
    private final Dynamics.Bound transition;
    private final Optional<LinearEmission> steadyEmission;

    /** Finding out whether the state settles may take a simulation, which most uses of a model never need. */
    private volatile @Nullable Capabilities settling;

    EquationModel(Equations equations, double[] parameters) {
        super(
                StateLayout.of(equations.components),
                equations.observation.names().size());
        this.equations = equations;
        this.parameters = parameters;
        initial = equations.initial.at(parameters);
        transition = equations.transition.at(parameters);
        steadyEmission = equations.observation.steady(parameters);
        capabilities
                .add(Capability.WRITTEN_AS_EQUATIONS, equations::cautions)
                .lack(Capability.OWN_NOISE, "name that field under input.inputs, and use it in the equations")
                .defer(Capability.STATIONARY, this::settling)
                .add(Capability.SUPPORT, equations.observation.supports())
                .addIf(
                        equations.spansGaps(),
                        Capability.SPANS_GAPS,
                        "its transition does not use dt, the length of a gap")
                .addIf(
                        equations.transition.unconstrained(),
                        Capability.UNCONSTRAINED,
                        "its state may be confined, as not every component takes normal or Student-t noise");
        if (equations.takesInputs()) {
            capabilities.add(Capability.INPUTS, equations.inputs(parameters));
        }
        addLinearForms();
    }

    private void addLinearForms() {
        if (equations.observation.linear()) {
            Linear.addObservation(capabilities, step -> ((LinearEmission) emission(step)).map());
        }
        if (!equations.initial.normal() || !equations.transition.normal()) {
            String why = equations.initial.normal()
                    ? "its transition does not simply add normal noise that is the same in every state"
                    : "its first state is not normal";
            capabilities.lack(Linear.DYNAMICS, why).lack(Linear.NORMAL_DYNAMICS, why);
        } else if (!equations.transition.linear()) {
            capabilities.add(Linear.NORMAL_DYNAMICS, step -> (GaussianTransition) transitionInto(step));
        } else {
            Linear.addDynamics(capabilities, step -> (LinearTransition) transitionInto(step));
            if (equations.observation.linear()) {
                AdaptedGuide guide = new AdaptedGuide(step -> (LinearEmission) emission(step));
                capabilities
                        .add(Capability.USUAL_FILTER, "kalman")
                        .add(Capability.GUIDE, guide)
                        .add(Capability.EXACT_PREDICTION, guide);
            }
        }
    }

    private Capabilities settling() {
        Capabilities known = settling;
        if (known == null) {
            known = equations.sameAtEveryStep() ? Settling.of(this) : Settling.never("it depends on step or on inputs");
            settling = known;
        }
        return known;
    }

    private Scope scope(Step step) {
        return Scope.of(parameters, step.inputs(), step.first() ? 1 : step.elapsed(), step.number());
    }

    @Override
    public Transition prior(Step step) {
        return initial.transition(scope(step), step);
    }

    @Override
    public Transition transition(Step step) {
        return transition.transition(scope(step), step);
    }

    @Override
    public Emission emission(Step step) {
        return steadyEmission.isPresent() ? steadyEmission.get() : equations.observation.emission(scope(step), step);
    }
}
