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
    private final Capabilities capabilities;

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
        Capabilities common = Capabilities.NONE
                .with(Capability.GENERATIVE)
                .with(Capability.WRITTEN_AS_EQUATIONS, equations::cautions)
                .without(Capability.OWN_NOISE, "name that field under input.inputs, and use it in the equations")
                .deferring(Capability.STATIONARY, this::settling)
                .with(Capability.SUPPORT, equations.observation.supports())
                .withOptional(
                        Capability.INPUTS,
                        equations.takesInputs() ? Optional.of(equations.inputs(parameters)) : Optional.empty());
        common = equations.spansGaps()
                ? common.with(Capability.SPANS_GAPS)
                : common.without(Capability.SPANS_GAPS, "its transition does not use dt, the length of a gap");
        common = equations.transition.unconstrained()
                ? common.with(Capability.UNCONSTRAINED)
                : common.without(
                        Capability.UNCONSTRAINED,
                        "its state may be confined, as not every component takes normal or Student-t noise");
        capabilities = withLinearForms(common);
    }

    private Capabilities withLinearForms(Capabilities others) {
        Capabilities all = equations.observation.linear()
                ? Linear.withObservation(others, step -> ((LinearEmission) emission(step)).map())
                : others;
        if (!equations.initial.normal()) {
            String why = "its first state is not normal";
            return all.without(Linear.DYNAMICS, why).without(Linear.NORMAL_DYNAMICS, why);
        }
        if (!equations.transition.normal()) {
            String why = "its transition does not simply add normal noise that is the same in every state";
            return all.without(Linear.DYNAMICS, why).without(Linear.NORMAL_DYNAMICS, why);
        }
        if (!equations.transition.linear()) {
            return all.with(Linear.NORMAL_DYNAMICS, step -> (GaussianTransition) transitionInto(step));
        }
        all = Linear.withDynamics(all, step -> (LinearTransition) transitionInto(step));
        if (!equations.observation.linear()) {
            return all;
        }
        AdaptedGuide guide = new AdaptedGuide(step -> (LinearEmission) emission(step));
        return all.with(Capability.USUAL_FILTER, "kalman")
                .with(Capability.GUIDE, guide)
                .with(Capability.EXACT_PREDICTION, guide);
    }

    private Capabilities settling() {
        Capabilities known = settling;
        if (known == null) {
            known = equations.sameAtEveryStep()
                    ? Settling.of(this)
                    : Capabilities.NONE.without(Capability.STATIONARY, "it depends on step or on inputs");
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

    @Override
    protected Capabilities capabilities() {
        return capabilities;
    }
}
