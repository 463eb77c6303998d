package dev.undercurrent.filters.internal.model.linear;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.OptionalDouble;

/** A transition that adds normal noise to a function of the state. Its conditionals are that function's values. */
public abstract class GaussianTransition implements Transition {
    private final Covariance noise;

    protected GaussianTransition(Covariance noise) {
        this.noise = noise;
    }

    public final Covariance noise() {
        return noise;
    }

    @Override
    public void draw(double[][] conditionals, Rng random, double[][] to) {
        noise.draw(conditionals, random, to);
    }

    @Override
    public final Density density() {
        return Density.boundedIf(!noise.singular());
    }

    @Override
    public void logDensity(double[][] conditionals, double[][] states, double[] out) {
        noise.logKernel(states, conditionals, out);
    }

    /** The normal distribution with the moments of the next state, given conditionals whose weights sum to 1. */
    public final RootGaussian around(double[][] conditionals, double[] weights) {
        Gaussian means = Gaussian.of(conditionals, noise.size(), weights);
        return RootGaussian.of(new Gaussian(means.mean(), Matrices.plus(means.covariance(), noise.matrix())));
    }

    @Override
    public OptionalDouble logConstant() {
        return OptionalDouble.of(noise.logPeak());
    }
}
