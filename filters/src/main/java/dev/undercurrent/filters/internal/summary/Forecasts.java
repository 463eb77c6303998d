package dev.undercurrent.filters.internal.summary;

import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;

/** Forecasts by simulation, for any filter that can give its belief as weighted states. */
public final class Forecasts {
    /** A filter without particles of its own forecasts with this many. */
    public static final int DRAWS = 2000;

    private Forecasts() {}

    /** Moves the states on from {@code step} with nothing observed, and describes them and their observations. */
    public static void simulate(Model model, double[][] states, double[] weights, Step step, int steps, Report report) {
        try (Scratch scratch = Scratch.open(weights.length)) {
            Rng random = new Rng(0);
            random.reseed(step.seed(), Rng.Purpose.FORECAST);
            double[][] future = scratch.columns(states.length);
            double[][] conditionals = scratch.columns(states.length);
            Kernels.copy(states, future);
            for (int ahead = 1; ahead <= steps; ahead++) {
                Transition transition = model.transition(step.ahead(ahead));
                transition.condition(future, conditionals);
                transition.draw(conditionals, random, future);
            }
            double[][] observations = scratch.columns(model.observationSize());
            model.emission(step.ahead(steps)).draw(future, random, observations);
            report.forecastState =
                    Summaries.marginals(future, model.components().size(), weights, true);
            report.forecastObserved = Summaries.marginals(observations, observations.length, weights, true);
        }
    }

    /** As {@link #simulate}, from a belief that is a few weighted distributions. {@code place} draws from one into a row. */
    public static void fromMixture(Model model, double[] weights, Placer place, Step step, int steps, Report report) {
        Rng random = new Rng(step.seed());
        int[] members = new int[DRAWS];
        Resampling.SYSTEMATIC.draw(weights, random, members);
        double[][] states = new double[model.columns()][DRAWS];
        for (int row = 0; row < DRAWS; row++) {
            double[] state = place.draw(members[row], random);
            for (int c = 0; c < states.length; c++) {
                states[c][row] = state[c];
            }
        }
        double[] equal = new double[DRAWS];
        Arrays.fill(equal, 1.0 / DRAWS);
        simulate(model, states, equal, step, steps, report);
    }

    /** Draws a state from one member of a mixture. */
    @FunctionalInterface
    public interface Placer {
        double[] draw(int member, Rng random);
    }
}
