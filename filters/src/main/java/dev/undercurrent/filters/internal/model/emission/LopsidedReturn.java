package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.Arrays;

/** A return that is not symmetric about 0: y = drift + beta·e^(x/2)·V, where V may be skewed. */
public final class LopsidedReturn implements ReturnEmission {
    private final VolatilityEmission symmetric;
    private final double drift;
    private final TwoPieceNoise noise;

    /** The return keeps the variance that it has under {@code symmetric}. */
    public LopsidedReturn(VolatilityEmission symmetric, double drift, double skew) {
        this.symmetric = symmetric;
        this.drift = drift;
        noise = new TwoPieceNoise(symmetric.noise(), skew);
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        symmetric.standardise(states[0], y[0] - drift, out);
        noise.logDensity(out, -Elementary.log(symmetric.beta()));
        Kernels.addScaled(states[0], -0.5, out);
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        symmetric.standardise(states[0], value - drift, out);
        noise.toNormal(out);
    }

    @Override
    public void pairedScores(double[] logVariances, double[] returns, double[] out) {
        symmetric.standardise(logVariances, 1, out);
        for (int i = 0; i < out.length; i++) {
            out[i] *= returns[i] - drift;
        }
        noise.toNormal(out);
    }

    /**
     * Those of a symmetric return that is as wide as this one is on the side of y. The exact log-likelihood is not quite concave,
     * and a proposal needs only to come close to it.
     */
    @Override
    public void derivatives(double[] x, double y, double[] slope, double[] curvature) {
        symmetric.derivatives(x, (y - drift) / noise.width(y - drift), slope, curvature);
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        try (Scratch scratch = Scratch.open(out[0].length)) {
            double[] scale = scratch.column();
            Elementary.exp(states[0], 0.5, Elementary.log(symmetric.beta()), scale);
            noise.draw(random, out[0]);
            Kernels.multiply(scale, out[0], out[0]);
            Kernels.affine(out[0], 1, drift, out[0]);
        }
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        symmetric.moments(states, component, means, variances);
        Arrays.fill(means, drift);
        return true;
    }
}
