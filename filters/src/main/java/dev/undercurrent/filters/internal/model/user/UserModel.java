package dev.undercurrent.filters.internal.model.user;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Inputs;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import java.util.Set;

/** A user's {@link ParticleModel}, run over columns. */
public final class UserModel extends Model {
    private final ParticleModel model;

    public UserModel(ParticleModel model) {
        super(StateLayout.of(model.components()), model.observationSize());
        if (Set.copyOf(components()).size() < components().size()) {
            throw new ParameterException(
                    "type", "names a model whose components do not all have different names: " + components());
        }
        this.model = model;
        capabilities
                .add(Capability.USER_CODE)
                .add(Capability.READS_LAST_OBSERVATION)
                .addIf(model instanceof ParticleModel.Unconstrained, Capability.UNCONSTRAINED)
                .addIf(model instanceof ParticleModel.WithObservations, Capability.GENERATIVE)
                .addIf(
                        model instanceof ParticleModel.Timed,
                        Capability.SPANS_GAPS,
                        "it does not implement ParticleModel.Timed");
        if (model instanceof ParticleModel.Stationary) {
            capabilities.add(Capability.STATIONARY, prior(new Step()));
        }
        if (model.inputSize() > 0) {
            capabilities.add(Capability.INPUTS, Inputs.standardNormal(model.inputSize()));
        }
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
}
