package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Emission;
import java.util.Arrays;

/** The first component of the state, seen through noise of any shape. */
public record LevelEmission(double scale, Noise noise) implements Emission {
    private void standardize(double[][] states, double value, double[] out) {
        Kernels.affine(states[0], -1, value, out);
        Kernels.affine(out, 1 / scale, 0, out);
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        standardize(states, y[0], out);
        Kernels.multiply(out, out, out);
        noise.logDensityOfSquares(out, -Elementary.log(scale));
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        standardize(states, value, out);
        noise.toNormal(out);
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        noise.draw(random, out[0]);
        Kernels.affine(out[0], scale, 0, out[0]);
        Kernels.addScaled(states[0], 1, out[0]);
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        Kernels.copy(states[0], means);
        Arrays.fill(variances, scale * scale * noise.variance());
        return true;
    }
}
