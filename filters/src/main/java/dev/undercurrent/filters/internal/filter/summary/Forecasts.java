package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.SobolNormals;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Forecasts of the state and the observation, from the forms that filters hold their beliefs in. */
public final class Forecasts {
    /** A normal distribution is stood in for by this many evenly spread points. */
    private static final int POINTS = 1024;

    /** Beyond this many dimensions, over the state and all its steps, the points are pseudo-random. */
    private static final int EVEN_DIMENSIONS = 32;

    /** Made when first needed, which most rules never do. */
    private static final class Sobol {
        static final int[][] SET = SobolNormals.points(EVEN_DIMENSIONS, POINTS);
    }

    private Forecasts() {}

    /** From weighted particles, which move on from {@code step} at random, with nothing observed. */
    public static void fromParticles(
            Model model, double[][] states, double[] weights, Step step, int steps, Report report) {
        Rng random = new Rng(step.seed(), Rng.Purpose.FORECAST);
        simulate(model, states, weights, step, steps, random, report);
    }

    private static void simulate(
            Model model, double[][] states, double[] weights, Step step, int steps, Rng random, Report report) {
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[][] future = scratch.columns(states.length);
            double[][] conditionals = scratch.columns(states.length);
            Kernels.copy(states, future);
            for (int ahead = 1; ahead <= steps; ahead++) {
                Transition transition = model.transitionInto(step.ahead(ahead));
                transition.condition(future, conditionals);
                transition.draw(conditionals, random, future);
            }
            report.forecastState =
                    Summaries.marginals(future, model.components().size(), weights, true);
            ObservationMixture.forecast(model, step.ahead(steps), future, weights, report);
        }
    }

    /** From a sum of normal distributions. Linear dynamics keep them normal, and any others move evenly spread points. */
    public static void fromNormals(Model model, List<Hypothesis> belief, Step step, int steps, Report report) {
        Optional<Function<Step, SwitchingTransition>> linear = model.find(Linear.SWITCHING_DYNAMICS);
        List<Hypothesis> members = belief;
        for (int ahead = 1; linear.isPresent() && ahead <= steps; ahead++) {
            members = Hypothesis.branches(
                    Hypothesis.mergedByRegime(members), linear.get().apply(step.ahead(ahead)));
        }
        // The points are the same at every step, so that a forecast does not jitter from one tick to the next.
        SobolNormals normals = new SobolNormals(Sobol.SET);
        normals.scramble(0);
        double[][] standard = new double[model.components().size()][POINTS];
        Arrays.stream(standard).forEach(normals::normals);

        double[] shares = Hypothesis.weights(members);
        double[] weights = new double[shares.length * POINTS];
        Arrays.setAll(weights, row -> shares[row / POINTS] / POINTS);
        double[][] states = placed(model, members, standard);
        if (linear.isPresent()) {
            report.forecastState = Hypothesis.marginals(members, true);
            ObservationMixture.forecast(model, step.ahead(steps), states, weights, report);
        } else {
            simulate(model, states, weights, step, steps, normals, report);
        }
    }

    /** The standard points as states of each member in turn. */
    private static double[][] placed(Model model, List<Hypothesis> members, double[][] standard) {
        double[][] all = new double[model.columns()][members.size() * POINTS];
        double[][] own = new double[model.columns()][POINTS];
        for (int k = 0; k < members.size(); k++) {
            Hypothesis.place(model, List.of(members.get(k)), new int[POINTS], standard, own);
            for (int c = 0; c < all.length; c++) {
                System.arraycopy(own[c], 0, all[c], k * POINTS, POINTS);
            }
        }
        return all;
    }
}
