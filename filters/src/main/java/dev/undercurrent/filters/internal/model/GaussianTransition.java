package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Rng;

/** A transition that adds normal noise to a function of the state. Its law is that function's value. */
public abstract class GaussianTransition implements Transition {
    private final Covariance noise;

    protected GaussianTransition(Covariance noise) {
        this.noise = noise;
    }

    public final Covariance noise() {
        return noise;
    }

    @Override
    public final void draw(double[][] law, Rng random, double[][] to) {
        noise.draw(law, random, to);
    }

    @Override
    public final boolean hasDensity() {
        return !noise.singular();
    }

    @Override
    public final void logDensity(double[][] law, double[][] states, double[] out) {
        noise.logKernel(states, law, out);
    }
}
