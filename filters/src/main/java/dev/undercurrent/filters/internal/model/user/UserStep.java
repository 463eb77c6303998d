package dev.undercurrent.filters.internal.model.user;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Optional;

/** A step as a user's model sees it, with copies of its arrays. */
record UserStep(Step step) implements ParticleModel.Context {
    @Override
    public long number() {
        return step.number();
    }

    @Override
    public double elapsed() {
        return step.elapsed();
    }

    @Override
    public Optional<double[]> previousObservation() {
        return Optional.ofNullable(step.previous()).map(double[]::clone);
    }

    @Override
    public Tick tick() {
        return step.tick();
    }
}
