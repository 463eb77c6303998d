package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Feedback;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Support;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Cumulative forecasts from simulated paths of states and observations. Each method is given reports that hold the forecast of their
 * own step. If they ask for sums, it replaces the observed values by those.
 */
public final class SimulatedSums {
    /** With so many paths, the 1% quantile of a normal sum has a standard error of 0.03 of its standard deviation. */
    private static final int PATHS = 1 << 14;

    /** A large state gets fewer paths, so that a copy of them all has about this many numbers. */
    private static final int NUMBERS = 1 << 20;

    /** So does a long forecast, so that they take about this many steps in all. */
    private static final int STEPS = 1 << 24;

    private static final int FEWEST_PATHS = 1 << 11;

    private static final Support WHOLE_NUMBERS = new Support(sum -> true, true, "");

    private final Model model;
    private final Rng random;
    private final int paths;
    private final double[][] states;
    private final double[][] conditionals;
    private final double[][] observed;
    private final double[][] sums;

    /** The mean of each sum. It is taken given the states where it can be, which spares it the noise of the observations. */
    private final double[] means;

    private boolean started;

    private SimulatedSums(Model model, int steps, Rng random) {
        this.model = model;
        this.random = random;
        paths = Math.max(FEWEST_PATHS, Math.min(PATHS, Math.min(NUMBERS / model.columns(), STEPS / steps)));
        states = new double[model.columns()][paths];
        conditionals = new double[model.columns()][paths];
        observed = new double[model.observationSize()][paths];
        sums = new double[model.observationSize()][paths];
        means = new double[model.observationSize()];
    }

    /** From weighted states, such as particles or the nodes of a grid. */
    public static void fromStates(Model model, double[][] belief, double[] weights, Step step, List<Report> reports) {
        from(model, step, reports, (random, states) -> {
            int[] picks = new int[states[0].length];
            Resampling.pickEach(weights, random, picks);
            Kernels.gather(belief, picks, states);
        });
    }

    /** From a sum of normal distributions. */
    public static void fromNormals(Model model, List<Hypothesis> belief, Step step, List<Report> reports) {
        from(model, step, reports, (random, states) -> {
            int[] picks = new int[states[0].length];
            Resampling.pickEach(Hypothesis.weights(belief), random, picks);
            double[][] standard = new double[model.components().size()][picks.length];
            Arrays.stream(standard).forEach(random::normals);
            Hypothesis.place(model, belief, picks, standard, states);
        });
    }

    /** {@code start} draws the states of the paths at {@code step}, as columns. */
    public static void from(Model model, Step step, List<Report> reports, BiConsumer<Rng, double[][]> start) {
        if (reports.stream().noneMatch(report -> report.forecast.cumulative())) {
            return;
        }
        int steps = reports.get(reports.size() - 1).forecast.steps();
        SimulatedSums simulation = new SimulatedSums(model, steps, new Rng(step.seed(), Rng.Purpose.FORECAST_SUMS));
        start.accept(simulation.random, simulation.states);
        Forecasts.walk(simulation, step, reports, SimulatedSums::take, SimulatedSums::describe);
    }

    private SimulatedSums take(Step step) {
        Optional<Feedback> feedback = model.find(Capability.FEEDBACK).filter(any -> started);
        Transition transition = feedback.isPresent() ? feedback.get().after(observed, step) : model.transition(step);
        transition.condition(states, conditionals);
        transition.draw(conditionals, random, states);
        Emission emission = model.emission(step);
        emission.draw(states, random, observed);
        double[] expected = new double[paths];
        double[] variances = new double[paths];
        for (int c = 0; c < sums.length; c++) {
            Kernels.addScaled(observed[c], scale(step), sums[c]);
            boolean known = emission.moments(states, c, expected, variances);
            means[c] += scale(step) * Sums.sum(known ? expected : observed[c]) / paths;
        }
        started = true;
        return this;
    }

    /** What a value over the step's gap is to one that the model emits. */
    private double scale(Step step) {
        return model.has(Capability.SCALED_BY_GAP) ? Math.sqrt(step.elapsed()) : 1;
    }

    /** The sum of one value is that value, which the report already has more precisely. */
    private void describe(Step last, Report report) {
        if (report.forecast.steps() > 1 || scale(last) != 1) {
            PredictedValue.forecast(
                    IntStream.range(0, sums.length).mapToObj(this::predicted).toList(), report);
            SmoothedDraws.probe(sums, Kernels.equalWeights(paths), report);
        }
    }

    private PredictedValue predicted(int component) {
        double[] sorted = sums[component].clone();
        Arrays.sort(sorted);
        double sd = Math.sqrt(Sums.secondMoment(Kernels.equalWeights(paths), sorted, means[component]));
        return new PredictedValue(
                (value, side) -> {
                    double share = (double) countUpTo(sorted, value) / paths;
                    return side > 0 ? share : 1 - share;
                },
                model.support(component).filter(Support::discrete).map(any -> WHOLE_NUMBERS),
                Report.marginal(means[component], sd, Double.NaN, Double.NaN));
    }

    private static int countUpTo(double[] sorted, double value) {
        int low = 0;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] <= value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
