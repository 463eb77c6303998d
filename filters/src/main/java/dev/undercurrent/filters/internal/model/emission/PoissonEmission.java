package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Support;
import dev.undercurrent.filters.internal.model.proposal.LogConcaveEmission;
import java.util.Arrays;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Gamma;

/** A count whose log-rate is the first component of the state: y ~ Poisson(eˣ). */
public final class PoissonEmission implements LogConcaveEmission {
    /** Beyond this, y·x − eˣ − log y! cancels too many digits. */
    private static final double MAX_COUNT = 1e9;

    /** From this count on, the Wilson–Hilferty approximation of the distribution function is good to 1e-4. */
    private static final double LARGE_COUNT = 100;

    /** The values that it can emit, for the messages of the named model. */
    public static Support counts(String model) {
        return new Support(
                y -> y >= 0 && y <= MAX_COUNT && y == Math.rint(y),
                true,
                "is not a count: " + model + " takes whole numbers from 0 to 1e9");
    }

    /** P(Y ≤ count) at a log-rate if {@code side} is 1, and P(Y &gt; count) if it is −1. */
    static double tail(double count, double logRate, int side) {
        double shape = count + 1;
        if (count >= LARGE_COUNT) {
            double[] score = new double[1];
            largeCountScores(new double[] {logRate}, shape, score);
            return Normal.cdf(side * score[0]);
        }
        double rate = StrictMath.exp(Math.min(logRate, 10));
        return side > 0 ? Gamma.regularizedGammaQ(shape, rate) : Gamma.regularizedGammaP(shape, rate);
    }

    /** Y ≤ y when a Gamma(y + 1) variable exceeds the rate, and the cube root of that is nearly normal. */
    private static void largeCountScores(double[] logRates, double shape, double[] out) {
        double scale = 3 * Math.sqrt(shape);
        Elementary.exp(logRates, 1. / 3, -Elementary.log(shape) / 3, out);
        Kernels.affine(out, -scale, scale * (1 - 1 / (9 * shape)), out);
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        Elementary.exp(states[0], 1, 0, out);
        Kernels.affine(out, -1, -Gamma.logGamma(y[0] + 1), out);
        Kernels.addScaled(states[0], y[0], out);
    }

    @Override
    public void derivatives(double[] x, double y, double[] slope, double[] curvature) {
        Elementary.exp(x, 1, 0, curvature);
        Kernels.affine(curvature, -1, y, slope);
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        if (value < 0) {
            Arrays.fill(out, -Normal.MAX_SCORE);
        } else if (value >= LARGE_COUNT) {
            largeCountScores(states[0], value + 1, out);
        } else {
            InterpolatedScores.fill(states[0], x -> tail(value, x, 1), x -> tail(value, x, -1), out);
        }
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        RandomDataGenerator generator = new RandomDataGenerator(random.nextLong());
        for (int i = 0; i < out[0].length; i++) {
            out[0][i] = generator.nextPoisson(
                    Math.max(Double.MIN_NORMAL, Math.min(StrictMath.exp(states[0][i]), MAX_COUNT / 2)));
        }
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        Elementary.exp(states[0], 1, 0, means);
        Kernels.copy(means, variances);
        return true;
    }
}
