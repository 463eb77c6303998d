package dev.undercurrent.filters.internal.model.proposal;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Guide;
import dev.undercurrent.filters.internal.model.Proposal;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Approximates each particle's posterior by the normal distribution at its mode, found by Newton's method.
 *
 * <p>The textbook look-ahead for volatility expands the likelihood around the predicted state instead. On a crash day
 * that tangent overstates the likelihood of the calmest particles without bound, and they take all the weight.
 */
public record LaplaceGuide(Function<Step, LogConcaveEmission> emissions) implements Guide {
    private static final int MAX_ITERATIONS = 60;

    /** The likelihoods are exponential in the state, so a longer step can overshoot by any amount. */
    private static final double MAX_STEP = 1;

    /** After a step of this many posterior standard deviations, squared and averaged, the next would be negligible. */
    private static final double TOLERANCE = 0.25;

    private static final int MEAN = 0;
    private static final int MODE = 1;

    @Override
    public @Nullable Proposal propose(Step step, Transition transition, double[][] conditionals, Scratch scratch) {
        if (!transition.density().exists()) {
            return null;
        }
        double priorSd = ((GaussianTransition) transition).noise().sd(0);
        if (priorSd < 1e-12 * Math.abs(conditionals[0][0])) {
            // Noise that is lost in rounding would count in the proposal's density and not in the transition's.
            return null;
        }
        double[][] centres = scratch.columns(2);
        centres[MEAN] = conditionals[0];
        LogConcaveEmission emission = emissions.apply(step);
        double[] y = step.observed();
        double sd = findModes(emission, centres, 1 / (priorSd * priorSd), y[0], scratch);
        return new Proposal() {
            @Override
            public double[] lookAhead() {
                // Laplace's approximation of the integral is the weight of a child that lands on the mode.
                double[][] modes = scratch.columns(1);
                modes[0] = centres[MODE];
                double[] logPredictive = scratch.column();
                weigh(modes, centres[MEAN], logPredictive);
                return logPredictive;
            }

            @Override
            public void draw(int @Nullable [] parents, Rng random, double[][] children, double[] logWeights) {
                double[][] chosen = scratch.gathered(centres, parents);
                double[] normals = scratch.column();
                random.normals(normals);
                Kernels.mix(1, chosen[MODE], sd, normals, children[0]);
                weigh(children, chosen[MEAN], logWeights);
                Kernels.addSquares(normals, 0.5, logWeights);
            }

            private void weigh(double[][] children, double[] means, double[] out) {
                emission.logLikelihood(children, y, out);
                double[] x = children[0];
                double scale = -0.5 / (priorSd * priorSd);
                double shift = Elementary.log(sd / priorSd);
                for (int i = 0; i < out.length; i++) {
                    double noise = x[i] - means[i];
                    out[i] += scale * noise * noise + shift;
                }
            }
        };
    }

    /**
     * Returns one standard deviation for all particles, which spares a logarithm each. Their curvatures differ only where
     * the observation says little, and so matter little.
     */
    private static double findModes(
            LogConcaveEmission emission, double[][] centres, double priorPrecision, double y, Scratch scratch) {
        double[] mean = centres[MEAN];
        double[] mode = centres[MODE];
        double[] curvature = scratch.column();
        double[] slope = scratch.column();
        double[] step = scratch.column();
        Kernels.copy(mean, mode);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            emission.derivatives(mode, y, slope, curvature);
            for (int i = 0; i < mode.length; i++) {
                slope[i] -= priorPrecision * (mode[i] - mean[i]);
            }
            for (int i = 0; i < mode.length; i++) {
                step[i] = slope[i] / (curvature[i] + priorPrecision);
            }
            for (int i = 0; i < mode.length; i++) {
                mode[i] += Math.min(Math.max(step[i], -MAX_STEP), MAX_STEP);
            }
            if (Sums.dot(slope, step) < TOLERANCE * slope.length) {
                break;
            }
        }
        return 1 / Math.sqrt(priorPrecision + Sums.sum(curvature) / curvature.length);
    }
}
