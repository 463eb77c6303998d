package dev.undercurrent.filters.internal.builtin;

import dev.undercurrent.filters.internal.emission.InterpolatedScores;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Support;
import dev.undercurrent.filters.internal.parameter.DataSummary;
import dev.undercurrent.filters.internal.parameter.ParameterVector;
import dev.undercurrent.filters.internal.proposal.LaplaceGuide;
import dev.undercurrent.filters.internal.proposal.LogConcaveEmission;
import java.util.Arrays;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Gamma;

/** Counts with a mean-reverting log-rate: y ~ Poisson(eˣ). */
public final class PoissonCounts extends Autoregression implements LogConcaveEmission {
    /** Beyond this, y·x − eˣ − log y! cancels too many digits. */
    private static final double MAX_COUNT = 1e9;

    /** From this count on, the Wilson–Hilferty approximation of the distribution function is good to 1e-4. */
    private static final double LARGE_COUNT = 100;

    private static final String COMPONENT = "logRate";
    private static final Support COUNTS = new Support(
            y -> y >= 0 && y <= MAX_COUNT && y == Math.rint(y),
            true,
            "is not a count: poisson-counts takes whole numbers from 0 to 1e9");

    public static final ModelFamily FAMILY = new ModelFamily(
            parameters(
                    COMPONENT,
                    (data, others) -> Matrices.column(
                            StrictMath.log(typical(data.apply(0))) - logRateVariance(data.apply(0)) / 2),
                    PoissonCounts::logRateVariance),
            PoissonCounts::new);

    private final Capabilities capabilities = linearCapabilities()
            .with(Capability.SUPPORT, COUNTS)
            .with(Capability.GUIDE, new LaplaceGuide(step -> this));

    private PoissonCounts(ParameterVector values) {
        super(COMPONENT, values);
    }

    private static double typical(DataSummary data) {
        return Math.max(data.mean(), 0.1);
    }

    /** The variance of a count is its mean plus the variance of its rate, which is taken to be log-normal. */
    private static double logRateVariance(DataSummary data) {
        double mean = typical(data);
        return StrictMath.log1p(Math.max(data.variance() - mean, 0.1 * mean) / (mean * mean));
    }

    @Override
    public Emission emission(Step step) {
        return this;
    }

    @Override
    protected Capabilities capabilities() {
        return capabilities;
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

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        Elementary.exp(states[0], 1, 0, means);
        Kernels.copy(means, variances);
        return true;
    }
}
