package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;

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
        Kernels.copy(law, to);
        noise.perturb(to, random);
    }

    @Override
    public final boolean hasDensity() {
        return !noise.singular();
    }

    @Override
    public final void logDensity(double[][] law, double[][] states, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] residuals = scratch.columns(law.length);
            for (int c = 0; c < law.length; c++) {
                Kernels.subtract(states[c], law[c], residuals[c]);
            }
            noise.logKernel(residuals, 0, out);
        }
    }
}
