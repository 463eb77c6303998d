package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** An ARCH(1) signal in noise: x′ = √(beta0 + beta1·x²)·U, y = x + noiseSd·V. Petetin (2023), section 2.3. */
final class Arch implements Model, Guide.Exact {
    private final double noiseSd;
    private final Emission emission;
    private final Transition prior;
    private final Transition transition;

    Arch(Settings settings) {
        double beta0 = settings.number("beta0", Range.POSITIVE);
        double beta1 = settings.number(
                "beta1", new Range(x -> x >= 0 && x < 1, "be at least 0, and below 1 for the variance to be finite"));
        noiseSd = settings.number("noiseSd", Range.POSITIVE, 1);
        emission = new LevelEmission(noiseSd, new NormalNoise());
        prior = new Scaled(beta0 / (1 - beta1), 0);
        transition = new Scaled(beta0, beta1);
    }

    /** Its law is the variance of the next state. */
    private record Scaled(double beta0, double beta1) implements Transition {
        @Override
        public void condition(double[][] from, Step step, double[][] law) {
            Arrays.fill(law[0], beta0);
            Kernels.addSquares(from[0], beta1, law[0]);
        }

        @Override
        public void draw(double[][] law, Rng random, double[][] to) {
            drawCentred(law[0], random, to[0]);
        }

        @Override
        public boolean dependsOnStep() {
            return false;
        }

        @Override
        public boolean hasDensity() {
            return true;
        }

        @Override
        public void logDensity(double[][] law, double[][] states, double[] out) {
            for (int i = 0; i < out.length; i++) {
                out[i] = -0.5 * (states[0][i] * states[0][i] / law[0][i] + Elementary.log(law[0][i] / beta0));
            }
        }
    }

    private static void drawCentred(double[] variances, Rng random, double[] out) {
        random.normals(out);
        for (int i = 0; i < out.length; i++) {
            out[i] *= Math.sqrt(variances[i]);
        }
    }

    @Override
    public List<String> components() {
        return List.of("signal");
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
        return emission;
    }

    @Override
    public Optional<Transition> stationaryLaw() {
        return Optional.of(prior);
    }

    @Override
    public Optional<Guide> guide() {
        return Optional.of(this);
    }

    @Override
    public Proposal propose(Transition from, double[][] law, double[] y, Scratch scratch) {
        double noise = noiseSd * noiseSd;
        double[][] posteriors = scratch.columns(2);
        double[] predictive = scratch.column();
        for (int i = 0; i < predictive.length; i++) {
            double total = law[0][i] + noise;
            double gain = law[0][i] / total;
            posteriors[0][i] = gain * y[0];
            posteriors[1][i] = gain * noise;
            predictive[i] = -0.5 * (y[0] * y[0] / total + Elementary.log(total)) - Normal.LOG_SQRT_2_PI;
        }
        return new ExactProposal(posteriors, predictive, scratch, (chosen, random, children) -> {
            drawCentred(chosen[1], random, children[0]);
            Kernels.addScaled(chosen[0], 1, children[0]);
        });
    }

    @Override
    public void normalScores(Transition from, double[][] law, int component, double value, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = value / Math.sqrt(law[0][i] + noiseSd * noiseSd);
        }
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        double variance = data.apply(0).variance();
        return List.of(
                Parameter.positive("beta0", variance / 3),
                new Parameter("beta1", Domain.FRACTION, 0.5),
                Parameter.positive("noiseSd", Math.sqrt(variance / 3)));
    }
}
