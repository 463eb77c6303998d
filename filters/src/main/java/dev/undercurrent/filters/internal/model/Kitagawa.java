package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The usual hard benchmark, whose posterior has two modes: x′ = b1·x + b2·x/(1 + x²) + b3·cos(b4·t) + processSd·U and
 * y = x²/a + noiseSd·V, where t is the number of the step being entered.
 */
final class Kitagawa implements Model, Emission {
    private final double a;
    private final double noiseSd;
    private final Transition prior;
    private final Transition transition;

    Kitagawa(Settings settings) {
        a = settings.number("a", Range.POSITIVE, 20);
        double b1 = settings.number("b1", Range.withinUnit("for the state to stay bounded"), 0.5);
        double b2 = settings.number("b2", Range.ANY, 25);
        double b3 = settings.number("b3", Range.ANY, 8);
        double b4 = settings.number("b4", Range.ANY, 1.2);
        transition =
                new GaussianTransition(
                        Covariance.ofSds(settings.number("processSd", Range.NOT_NEGATIVE, Math.sqrt(10)))) {
                    @Override
                    public void condition(double[][] from, Step step, double[][] law) {
                        double forcing = b3 * StrictMath.cos(b4 * (double) step.number());
                        double[] x = from[0];
                        for (int i = 0; i < x.length; i++) {
                            law[0][i] = b1 * x[i] + b2 * x[i] / (1 + x[i] * x[i]) + forcing;
                        }
                    }
                };
        noiseSd = settings.number("noiseSd", Range.POSITIVE, 1);
        prior = new LinearTransition(LinearMap.scalar(
                0, settings.number("initialMean", Range.ANY, 0), settings.number("initialSd", Range.NOT_NEGATIVE, 2)));
    }

    @Override
    public List<String> components() {
        return List.of("x");
    }

    @Override
    public Transition prior(Step step) {
        return prior;
    }

    @Override
    public Transition transition(Step step) {
        return transition;
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        normalScores(states, 0, y[0], out);
        Kernels.multiply(out, out, out);
        Kernels.affine(out, -0.5, -Elementary.log(noiseSd) - Normal.LOG_SQRT_2_PI, out);
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        Arrays.fill(out, value / noiseSd);
        Kernels.addSquares(states[0], -1 / (a * noiseSd), out);
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        random.normals(out[0]);
        Kernels.affine(out[0], noiseSd, 0, out[0]);
        Kernels.addSquares(states[0], 1 / a, out[0]);
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        return List.of(
                Parameter.positive("processSd", 3),
                Parameter.positive("noiseSd", 1),
                Parameter.ifGiven("b1", Domain.CORRELATION),
                Parameter.ifGiven("b2", Domain.real(10)),
                Parameter.ifGiven("b3", Domain.real(10)));
    }
}
