package dev.undercurrent.filters.internal.model.user;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Emission;
import java.util.Arrays;

/** A user's emission, run for one particle after another. */
record UserEmission(ParticleModel model, ParticleModel.Context step) implements Emission {
    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        double[] state = new double[states.length];
        double[] observation = new double[y.length];
        for (int i = 0; i < out.length; i++) {
            // Copied for each particle, as the model may have written to it.
            System.arraycopy(y, 0, observation, 0, y.length);
            out[i] = model.logLikelihood(Rows.get(states, i, state), observation, step);
        }
    }

    /**
     * With no distribution function, each particle draws one observation, and its score says only on which side of the
     * value that fell. A tie is broken at random.
     */
    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] drawn = scratch.columns(model.observationSize());
            Rng random = new Rng(Arrays.hashCode(states[0]));
            draw(states, random, drawn);
            double[] y = drawn[component];
            double tie = Normal.quantile(random.uniform());
            // A value beyond every draw would seem impossible, so there the draws' own spread sets the scale.
            double mean = Sums.sum(y) / y.length;
            Kernels.affine(y, 1, -mean, out);
            double beyond = (value - mean) / Math.sqrt(Sums.sumOfSquares(out) / y.length + Double.MIN_NORMAL);
            boolean outside = Arrays.stream(y).allMatch(each -> each < value)
                    || Arrays.stream(y).allMatch(each -> each > value);
            Arrays.setAll(
                    out, i -> outside ? beyond : y[i] == value ? tie : Math.copySign(Normal.MAX_SCORE, value - y[i]));
        }
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        ParticleModel.WithObservations generative = (ParticleModel.WithObservations) model;
        ModelRandom generator = new ModelRandom(random);
        double[] state = new double[states.length];
        for (int i = 0; i < out[0].length; i++) {
            Rows.set(generative.observe(Rows.get(states, i, state), step, generator), out, i);
        }
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        return false;
    }
}
