package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * Approximates each particle's posterior by the normal law at its mode, found by Newton's method.
 *
 * <p>The textbook look-ahead for volatility expands the likelihood around the predicted state instead. On a crash day
 * that tangent overstates the likelihood of the calmest particles without bound, and they take all the weight.
 */
record LaplaceGuide(LogConcaveEmission emission) implements Guide {
    private static final int MAX_ITERATIONS = 60;

    /** The likelihoods are exponential in the state, so a longer step can overshoot by any amount. */
    private static final double MAX_STEP = 1;

    /** A mode that is off by this many posterior standard deviations, squared, costs next to nothing. */
    private static final double TOLERANCE = 0.25;

    private static final int MEAN = 0;
    private static final int MODE = 1;
    private static final int SD = 2;

    @Override
    public @Nullable Proposal propose(Transition transition, double[][] law, double[] y, Scratch scratch) {
        if (!transition.hasDensity()) {
            return null;
        }
        double sd = ((GaussianTransition) transition).noise().sd(0);
        double[][] plan = scratch.columns(3);
        Kernels.copy(law[0], plan[MEAN]);
        findModes(plan, 1 / (sd * sd), y[0], scratch);
        return new Proposal() {
            @Override
            public double[] lookAhead() {
                // Laplace's approximation of the integral is the weight of a child that lands on the mode.
                double[] logPredictive = scratch.column();
                weigh(plan, sd, scratch.zeros(), y, scratch.columns(1), logPredictive);
                return logPredictive;
            }

            @Override
            public void draw(int @Nullable [] parents, Rng random, double[][] children, double[] logWeights) {
                double[] normals = scratch.column();
                random.normals(normals);
                weigh(scratch.gathered(plan, parents), sd, normals, y, children, logWeights);
            }
        };
    }

    private void findModes(double[][] plan, double priorPrecision, double y, Scratch scratch) {
        double[] mean = plan[MEAN];
        double[] mode = plan[MODE];
        double[] precision = plan[SD];
        double[] slope = scratch.column();
        double[] step = scratch.column();
        Kernels.copy(mean, mode);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            emission.derivatives(mode, y, slope, precision);
            Kernels.affine(precision, 1, priorPrecision, precision);
            for (int i = 0; i < mode.length; i++) {
                slope[i] -= priorPrecision * (mode[i] - mean[i]);
            }
            for (int i = 0; i < mode.length; i++) {
                step[i] = slope[i] / precision[i];
            }
            Kernels.multiply(slope, step, slope);
            Kernels.clamp(step, -MAX_STEP, MAX_STEP);
            Kernels.addScaled(step, 1, mode);
            if (Kernels.max(slope) < TOLERANCE) {
                break;
            }
        }
        for (int i = 0; i < precision.length; i++) {
            precision[i] = 1 / Math.sqrt(precision[i]);
        }
    }

    /** Places children at mode + sd·normal and weighs them. */
    private void weigh(
            double[][] plan, double priorSd, double[] normals, double[] y, double[][] children, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[] term = scratch.column();
            Kernels.multiply(plan[SD], normals, children[0]);
            Kernels.addScaled(plan[MODE], 1, children[0]);
            emission.logLikelihood(children, y, out);
            Kernels.subtract(children[0], plan[MEAN], term);
            Kernels.addSquares(term, -0.5 / (priorSd * priorSd), out);
            Kernels.addSquares(normals, 0.5, out);
            Kernels.affine(plan[SD], 1 / priorSd, 0, term);
            Kernels.log(term);
            Kernels.addScaled(term, 1, out);
        }
    }
}
