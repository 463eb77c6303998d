package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Gamma;

/** Counts with a mean-reverting log-rate: y ~ Poisson(eˣ). */
final class PoissonCounts extends Autoregression implements LogConcaveEmission {
    /** Beyond this, y·x − eˣ − log y! cancels too many digits. */
    private static final double MAX_COUNT = 1e9;

    /** From this count on, the Wilson–Hilferty approximation of the distribution function is good to 1e-4. */
    private static final double LARGE_COUNT = 100;

    PoissonCounts(Settings settings) {
        super("logRate", settings);
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public Optional<Guide> guide() {
        return Optional.of(new LaplaceGuide(this));
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public boolean discrete() {
        return true;
    }

    @Override
    public Optional<String> whyImpossible(int component, double value) {
        return value >= 0 && value <= MAX_COUNT && value == Math.rint(value)
                ? Optional.empty()
                : Optional.of("is not a count: poisson-counts takes whole numbers from 0 to 1e9");
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        Elementary.exp(states[0], 1, 0, out);
        Kernels.affine(out, -1, -Gamma.logGamma(y[0] + 1), out);
        Kernels.addScaled(states[0], y[0], out);
    }

    @Override
    public void derivatives(double[] x, double y, double[] slope, double[] bend) {
        Elementary.exp(x, 1, 0, bend);
        Kernels.affine(bend, -1, y, slope);
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        double shape = value + 1;
        if (value < 0) {
            Arrays.fill(out, -Normal.MAX_SCORE);
        } else if (value >= LARGE_COUNT) {
            // Y ≤ y when a Gamma(y + 1) variable exceeds the rate, and the cube root of that is nearly normal.
            double scale = 3 * Math.sqrt(shape);
            Elementary.exp(states[0], 1. / 3, -Elementary.log(shape) / 3, out);
            Kernels.affine(out, -scale, scale * (1 - 1 / (9 * shape)), out);
        } else {
            InterpolatedScores.fill(
                    states[0],
                    x -> Gamma.regularizedGammaQ(shape, StrictMath.exp(Math.min(x, 10))),
                    x -> Gamma.regularizedGammaP(shape, StrictMath.exp(Math.min(x, 10))),
                    out);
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

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        double mean = Math.max(data.apply(0).mean(), 0.1);
        // The variance of a count is its mean, plus the variance of its rate.
        double variance = StrictMath.log1p(Math.max(data.apply(0).variance() - mean, 0.1 * mean) / (mean * mean));
        return parameters(StrictMath.log(mean) - variance / 2, variance);
    }
}
