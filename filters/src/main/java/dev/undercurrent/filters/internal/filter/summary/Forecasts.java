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
import java.util.function.BiFunction;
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

    /** Fills in a report's forecast from the belief at its step. */
    @FunctionalInterface
    public interface Description<B> {
        void fill(B belief, Step step, Report report);
    }

    /** Moves a belief on from {@code step} one step at a time, and describes it at each step that a report asks for. */
    public static <B> void walk(
            B belief, Step step, List<Report> reports, BiFunction<B, Step, B> move, Description<B> description) {
        B future = belief;
        Step last = step;
        int ahead = 0;
        for (Report report : reports) {
            while (ahead < report.forecast.steps()) {
                last = step.ahead(++ahead);
                future = move.apply(future, last);
            }
            description.fill(future, last, report);
        }
    }

    /** From weighted particles, which move on from {@code step} at random, with nothing observed. */
    public static void fromParticles(
            Model model, double[][] states, double[] weights, Step step, List<Report> reports) {
        simulate(model, states, weights, step, new Rng(step.seed(), Rng.Purpose.FORECAST), reports);
        SimulatedSums.fromStates(model, states, weights, step, reports);
    }

    private static void simulate(
            Model model, double[][] states, double[] weights, Step step, Rng random, List<Report> reports) {
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[][] moving = scratch.columns(states.length);
            double[][] conditionals = scratch.columns(states.length);
            Kernels.copy(states, moving);
            walk(
                    moving,
                    step,
                    reports,
                    (future, next) -> {
                        Transition transition = model.transitionInto(next);
                        transition.condition(future, conditionals);
                        transition.draw(conditionals, random, future);
                        return future;
                    },
                    (future, last, report) -> {
                        report.forecastState =
                                Summaries.marginals(future, model.components().size(), weights, true);
                        ObservationMixture.forecast(model, last, future, weights, report);
                    });
        }
    }

    /** From a sum of normal distributions. Linear dynamics keep them normal, and any others move evenly spread points. */
    public static void fromNormals(Model model, List<Hypothesis> belief, Step step, List<Report> reports) {
        singleValues(model, belief, step, reports);
        SimulatedSums.fromNormals(model, belief, step, reports);
    }

    private static void singleValues(Model model, List<Hypothesis> belief, Step step, List<Report> reports) {
        // The points are the same at every step, so that a forecast does not jitter from one tick to the next.
        SobolNormals normals = new SobolNormals(Sobol.SET);
        normals.scramble(0);
        double[][] standard = new double[model.components().size()][POINTS];
        Arrays.stream(standard).forEach(normals::normals);
        Optional<Function<Step, SwitchingTransition>> linear = model.find(Linear.SWITCHING_DYNAMICS);
        if (linear.isEmpty()) {
            simulate(model, placed(model, belief, standard), pointWeights(belief), step, normals, reports);
            return;
        }
        walk(
                belief,
                step,
                reports,
                (members, next) -> Hypothesis.branches(
                        Hypothesis.mergedByRegime(members), linear.get().apply(next)),
                (members, last, report) -> {
                    report.forecastState = Hypothesis.marginals(members, true);
                    ObservationMixture.forecast(
                            model, last, placed(model, members, standard), pointWeights(members), report);
                });
    }

    private static double[] pointWeights(List<Hypothesis> members) {
        double[] shares = Hypothesis.weights(members);
        double[] weights = new double[shares.length * POINTS];
        Arrays.setAll(weights, row -> shares[row / POINTS] / POINTS);
        return weights;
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
