package dev.undercurrent.filters.internal.model.user;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Inputs;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;

/** A user's {@link ParticleModel}, run over columns. */
public final class UserModel extends Model {
    private final ParticleModel model;
    private final Capabilities capabilities;

    public UserModel(ParticleModel model) {
        super(StateLayout.of(model.components()), model.observationSize());
        if (Set.copyOf(components()).size() < components().size()) {
            throw new ParameterException(
                    "type", "names a model whose components do not all have different names: " + components());
        }
        this.model = model;
        Capabilities implemented = Capabilities.NONE
                .with(Capability.USER_CODE)
                .withIf(model instanceof ParticleModel.Unconstrained, Capability.UNCONSTRAINED)
                .withIf(model instanceof ParticleModel.WithObservations, Capability.GENERATIVE)
                .withOptional(
                        Capability.STATIONARY,
                        model instanceof ParticleModel.Stationary ? Optional.of(prior(new Step())) : Optional.empty())
                .withOptional(
                        Capability.INPUTS,
                        Optional.of(model.inputSize()).filter(size -> size > 0).map(UserModel::standardNormalInputs));
        capabilities = model instanceof ParticleModel.Timed
                ? implemented.with(Capability.SPANS_GAPS)
                : implemented.without(Capability.SPANS_GAPS, "it does not implement ParticleModel.Timed");
    }

    private static Inputs standardNormalInputs(int size) {
        return new Inputs(
                size,
                (step, random) ->
                        DoubleStream.generate(random::normal).limit(size).toArray());
    }

    @Override
    public Transition prior(Step step) {
        return new UserTransition(model, new UserStep(step), true);
    }

    @Override
    public Transition transition(Step step) {
        return new UserTransition(model, new UserStep(step), false);
    }

    @Override
    public Emission emission(Step step) {
        return new UserEmission(model, new UserStep(step));
    }

    @Override
    protected Capabilities capabilities() {
        return capabilities;
    }
}
