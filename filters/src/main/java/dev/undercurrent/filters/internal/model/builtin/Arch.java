package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.ExactPrediction;
import dev.undercurrent.filters.internal.model.Guide;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Proposal;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.emission.LevelEmission;
import dev.undercurrent.filters.internal.model.emission.NormalNoise;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Reparameterization;
import dev.undercurrent.filters.internal.model.proposal.ExactProposal;
import java.util.Arrays;
import java.util.OptionalDouble;

/** An ARCH(1) signal in noise: x′ = √(beta0 + beta1·x²)·U, y = x + noiseSd·V. Petetin (2023), section 2.3. */
public final class Arch extends Model implements Guide, ExactPrediction {
    // A fit starts with a third of the data's variance in each of the noise, beta0, and beta1's share of the signal.
    private static final Parameter BETA0 =
            Parameter.number("beta0", Domain.POSITIVE).startingAtScale(data -> data.variance() / 3);
    private static final Parameter BETA1 = Parameter.number(
                    "beta1",
                    Domain.of(
                            new Range(x -> x >= 0 && x < 1, "be at least 0, and below 1 for the variance to be finite"),
                            Reparameterization.between(0, 1)))
            .startingAt(0.5);
    private static final Parameter NOISE_SD = Parameter.number("noiseSd", Domain.POSITIVE)
            .orElse(1)
            .startingAtScale(data -> Math.sqrt(data.variance() / 3));

    public static final ModelFamily FAMILY = ModelFamily.of(Arch::new, BETA0, BETA1, NOISE_SD);

    private final double noiseSd;

    private final Transition prior;
    private final Transition transition;

    private Arch(ParameterVector values) {
        super(StateLayout.of("signal"), 1);
        double beta0 = values.number(BETA0);
        double beta1 = values.number(BETA1);
        noiseSd = values.number(NOISE_SD);

        prior = new Scaled(beta0 / (1 - beta1), 0);
        transition = new Scaled(beta0, beta1);
        capabilities
                .add(Capability.STATIONARY, prior)
                .add(Capability.GUIDE, this)
                .add(Capability.OWN_NOISE)
                .add(Capability.EXACT_PREDICTION, this);
    }

    /** Its conditional is the variance of the next state. */
    private record Scaled(double beta0, double beta1) implements Transition {
        @Override
        public void condition(double[][] from, double[][] conditionals) {
            Arrays.fill(conditionals[0], beta0);
            Kernels.addSquares(from[0], beta1, conditionals[0]);
        }

        @Override
        public void draw(double[][] conditionals, Rng random, double[][] to) {
            drawCentred(conditionals[0], random, to[0]);
        }

        @Override
        public Density density() {
            return Density.BOUNDED;
        }

        @Override
        public OptionalDouble logConstant() {
            return OptionalDouble.of(-Normal.LOG_SQRT_2_PI - 0.5 * Elementary.log(beta0));
        }

        @Override
        public void logDensity(double[][] conditionals, double[][] states, double[] out) {
            for (int i = 0; i < out.length; i++) {
                out[i] = -0.5
                        * (states[0][i] * states[0][i] / conditionals[0][i]
                                + Elementary.log(conditionals[0][i] / beta0));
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
    public Transition prior(Step step) {
        return prior;
    }

    @Override
    public Transition transition(Step step) {
        return transition;
    }

    @Override
    public Emission emission(Step step) {
        return new LevelEmission(step.noiseSd(noiseSd), new NormalNoise());
    }

    @Override
    public Proposal propose(Step step, Transition from, double[][] conditionals, Scratch scratch) {
        double[] y = step.observed();
        double noise = noiseVariance(step);
        double[][] posteriors = scratch.columns(2);
        double[] predictive = scratch.column();
        for (int i = 0; i < predictive.length; i++) {
            double total = conditionals[0][i] + noise;
            double gain = conditionals[0][i] / total;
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
    public void normalScores(
            Step step, Transition from, double[][] conditionals, int component, double value, double[] out) {
        double noise = noiseVariance(step);
        for (int i = 0; i < out.length; i++) {
            out[i] = value / Math.sqrt(conditionals[0][i] + noise);
        }
    }

    private double noiseVariance(Step step) {
        double sd = step.noiseSd(noiseSd);
        return sd * sd;
    }
}
