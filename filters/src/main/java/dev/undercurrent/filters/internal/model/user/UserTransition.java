package dev.undercurrent.filters.internal.model.user;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Transition;

/** A user's prior or transition, run for one particle after another. Its conditionals are the states themselves. */
record UserTransition(ParticleModel model, ParticleModel.Context step, boolean prior) implements Transition {
    /** A log-density of minus infinity is raised to this, so that a few of them can be added without overflow. */
    private static final double LEAST_LOG_DENSITY = -Double.MAX_VALUE / 4;

    @Override
    public void draw(double[][] conditionals, Rng random, double[][] to) {
        ModelRandom generator = new ModelRandom(random);
        double[] state = new double[conditionals.length];
        for (int i = 0; i < to[0].length; i++) {
            Rows.get(conditionals, i, state);
            if (prior) {
                model.initialize(state, generator);
            } else {
                model.move(state, step, generator);
            }
            Rows.set(state, to, i);
        }
    }

    @Override
    public Density density() {
        return !prior && model instanceof ParticleModel.WithDensity && step.elapsed() > 0
                ? Density.UNBOUNDED
                : Density.NONE;
    }

    @Override
    public void logDensity(double[][] conditionals, double[][] states, double[] out) {
        ParticleModel.WithDensity density = (ParticleModel.WithDensity) model;
        double[] from = new double[conditionals.length];
        double[] to = new double[conditionals.length];
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.max(
                    LEAST_LOG_DENSITY,
                    density.logTransition(Rows.get(conditionals, i, from), Rows.get(states, i, to), step));
        }
    }
}
