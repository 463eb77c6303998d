package dev.undercurrent.filters.internal.neural;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.fit.Fitted;
import dev.undercurrent.filters.internal.gradient.Adam;
import dev.undercurrent.filters.internal.gradient.Layer;
import dev.undercurrent.filters.internal.gradient.Node;
import dev.undercurrent.filters.internal.gradient.Tape;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.DataSummary;
import dev.undercurrent.filters.internal.model.Rnn;
import dev.undercurrent.filters.internal.model.RnnWeights;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Plan;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Fits an RNN by particle EM: paths are drawn by backward sampling, the two covariances have a closed form, and the
 * weights take gradient steps. EM alone is slow from random weights, so it starts from a network without state noise,
 * trained through time. All of it works on standard scores of the data.
 */
public final class RnnFit {
    private static final String TASK = "Fitting the network";
    private static final int STARTS = 3;
    private static final int START_STEPS = 500;
    private static final int WINDOW = 30;
    private static final int ROUNDS = 120;
    private static final int PARTICLES = 200;
    private static final int PATHS = 4;
    private static final int GRADIENT_STEPS = 40;
    private static final int BATCH = 512;

    /** One EM round smooths about this many ticks at most, in stretches that are picked afresh each time. */
    private static final int TICKS_PER_ROUND = 4000;

    private static final int STRETCH = 250;

    /** One drawn step of a path. */
    @SuppressWarnings("ArrayRecordComponent") // Only ever read.
    private record Sample(double[] before, double[] after, Step step) {}

    private final List<List<Step>> stretches = new ArrayList<>();
    private final RnnWeights shape;
    private final IntFunction<DataSummary> inputs;
    private final IntFunction<DataSummary> outputs;
    private final Rng random;
    private final int size;

    private RnnFit(Rnn model, List<History> series, long seed) {
        shape = model.weights();
        size = model.columns();
        random = new Rng(seed);
        inputs = DataSummary.of(series.stream()
                .map(history -> history.ticks().stream().map(Tick::inputs).toList())
                .toList());
        outputs = DataSummary.of(series.stream().map(History::observations).toList());
        List<DataSummary> ins =
                IntStream.range(0, model.inputSize()).mapToObj(inputs).toList();
        List<DataSummary> outs =
                IntStream.range(0, model.size()).mapToObj(outputs).toList();
        for (History history : series) {
            List<double[]> observations = history.observations();
            List<Step> steps = IntStream.range(0, observations.size())
                    .mapToObj(t -> new Step()
                            .seeing(observations.get(t).length == 0 ? null : scores(observations.get(t), outs), null)
                            .drivenBy(scores(history.ticks().get(t).inputs(), ins)))
                    .toList();
            for (int start = 0; start + WINDOW <= steps.size(); start += STRETCH) {
                stretches.add(steps.subList(start, Math.min(start + STRETCH, steps.size())));
            }
        }
    }

    private static double[] scores(double[] values, List<DataSummary> summaries) {
        return IntStream.range(0, summaries.size())
                .mapToDouble(c -> (values[c] - summaries.get(c).mean())
                        / Math.sqrt(summaries.get(c).variance()))
                .toArray();
    }

    /** {@code model} gives the network's shape. */
    public static Fitted run(Rnn model, List<History> series, long seed, Progress progress) {
        RnnFit fit = new RnnFit(model, series, seed);
        if (fit.stretches.stream()
                        .flatMap(List::stream)
                        .filter(RnnFit::complete)
                        .count()
                < 2 * WINDOW) {
            throw new SettingException(
                    "model",
                    "is an rnn, which needs at least " + 2 * WINDOW + " complete ticks in series of " + WINDOW
                            + " or more");
        }
        RnnWeights weights = IntStream.range(0, STARTS)
                .mapToObj(start -> {
                    progress.report(TASK, 10L * start, 10 * STARTS + ROUNDS);
                    return fit.start();
                })
                .min(Comparator.comparingDouble(
                        each -> CommonOps_DDRM.trace(each.observationNoise().matrix())))
                .orElseThrow();
        Adam adam = new Adam(RnnGraph.variables(weights));
        for (int round = 0; round < ROUNDS; round++) {
            weights = fit.maximize(weights, fit.expect(weights), adam, Adam.annealed(0.01, round, ROUNDS));
            progress.report(TASK, 10L * STARTS + round + 1, 10 * STARTS + ROUNDS);
        }
        return new Fitted(
                "model",
                new TreeMap<>(Map.of(
                        "type", "rnn", "weights", fit.inDataUnits(weights).toSettings())),
                "an rnn after " + ROUNDS + " rounds of particle EM",
                List.of(),
                List.of());
    }

    private static boolean complete(Step step) {
        return step.observation() != null && !Double.isNaN(Sums.sum(step.observation()));
    }

    /** A network without state noise, with half of what it cannot explain put down to each kind of noise. */
    private RnnWeights start() {
        int observed = shape.output().outputs();
        RnnWeights weights = RnnWeights.random(
                shape.layers().stream().mapToInt(Layer::outputs).toArray(),
                shape.inputMean().numCols,
                observed,
                1,
                1,
                random);
        weights.outputScale().fill(2);
        Adam adam = new Adam(RnnGraph.variables(weights));
        double error = 1;
        for (int step = 0; step < START_STEPS; step++) {
            List<List<Step>> windows = Stream.generate(() -> {
                        List<Step> stretch = stretches.get(random.index(stretches.size()));
                        int from = random.index(stretch.size() - WINDOW + 1);
                        return stretch.subList(from, from + WINDOW);
                    })
                    .limit(32)
                    .toList();
            error += 0.05
                    * (adam.step(
                                    Adam.annealed(0.03, step, START_STEPS),
                                    tape -> outputError(new RnnGraph(weights, tape), windows))
                            - error);
        }
        double sd = Math.sqrt(error / 2) + 1e-4;
        double gain =
                NormOps_DDRM.normF(weights.output().weights()) * CommonOps_DDRM.elementMaxAbs(weights.outputScale());
        return weights.withNoise(
                Covariance.ofSds(DoubleStream.generate(() -> Math.min(0.5, sd / gain))
                        .limit(size)
                        .toArray()),
                Covariance.ofSds(DoubleStream.generate(() -> sd).limit(observed).toArray()));
    }

    /** The mean squared error over windows, after a few steps in which the state forgets its start. */
    private Node outputError(RnnGraph graph, List<List<Step>> windows) {
        int observed = shape.output().outputs();
        List<Node> state = graph.columns(Collections.nCopies(windows.size(), new double[size]), size);
        Node total = graph.tape().constant(0);
        int counted = 0;
        for (int t = 0; t < WINDOW; t++) {
            int at = t;
            List<Step> steps = windows.stream().map(window -> window.get(at)).toList();
            state = graph.next(
                    state, graph.columns(steps.stream().map(Step::inputs).toList(), shape.inputMean().numCols));
            if (t >= WINDOW / 6) {
                Node residuals = residuals(graph, state, steps);
                total = total.plus(residuals.times(residuals).sum());
                counted +=
                        observed * (int) steps.stream().filter(RnnFit::complete).count();
            }
        }
        return total.affine(1.0 / Math.max(1, counted), 0);
    }

    /** The observations less the network's outputs, and zero where any is missing. */
    private Node residuals(RnnGraph graph, List<Node> state, List<Step> steps) {
        int observed = shape.output().outputs();
        double[] ones = DoubleStream.generate(() -> 1).limit(observed).toArray();
        Node seen = Node.join(graph.columns(
                steps.stream()
                        .map(step -> complete(step) ? Objects.requireNonNull(step.observation()) : ones)
                        .toList(),
                observed));
        return seen.minus(graph.output(state))
                .times(Node.join(graph.columns(
                        steps.stream()
                                .map(step -> complete(step) ? ones : new double[observed])
                                .toList(),
                        observed)));
    }

    private List<Sample> expect(RnnWeights weights) {
        Plan plan = Plan.from(
                new Settings(Map.of(
                        "model",
                        Map.of("type", "rnn", "weights", weights.toSettings()),
                        "filter",
                        Map.of("particles", PARTICLES),
                        "variance",
                        "none")),
                new Recipe.Extras(List.of(), Progress.SILENT, true));
        List<Sample> samples = new ArrayList<>();
        int first = random.index(stretches.size());
        for (int k = 0; k < stretches.size() && samples.size() < PATHS * TICKS_PER_ROUND; k++) {
            List<Step> stretch = stretches.get((first + k) % stretches.size());
            Filter filter = plan.method().factory().get();
            long key = random.nextLong();
            for (int t = 0; t < stretch.size(); t++) {
                filter.advance(
                        stretch.get(t).at(key, t, t == 0 ? Step.Phase.START : Step.Phase.CONTINUE, 1),
                        report -> true,
                        new Report(false));
            }
            for (int draw = 0; draw < PATHS; draw++) {
                List<double[]> path = filter.drawPath(random);
                // A stretch starts from zeros wherever it was cut, so its first steps say nothing about the network.
                IntStream.range(WINDOW / 6, path.size())
                        .forEach(t -> samples.add(new Sample(path.get(t - 1), path.get(t), stretch.get(t))));
            }
        }
        return samples;
    }

    private List<Node> errors(RnnGraph graph, List<Sample> samples) {
        List<Step> steps = samples.stream().map(Sample::step).toList();
        List<Node> after = graph.columns(samples.stream().map(Sample::after).toList(), size);
        List<Node> expected = graph.next(
                graph.columns(samples.stream().map(Sample::before).toList(), size),
                graph.columns(steps.stream().map(Step::inputs).toList(), shape.inputMean().numCols));
        return List.of(Node.join(after).minus(Node.join(expected)), residuals(graph, after, steps));
    }

    private RnnWeights maximize(RnnWeights weights, List<Sample> samples, Adam adam, double rate) {
        for (int step = 0; step < GRADIENT_STEPS; step++) {
            List<Sample> batch = Stream.generate(() -> samples.get(random.index(samples.size())))
                    .limit(BATCH)
                    .toList();
            adam.step(Adam.annealed(rate, step, GRADIENT_STEPS), tape -> {
                RnnGraph graph = new RnnGraph(weights, tape);
                List<Node> errors = errors(graph, batch);
                return graph.distance(errors.get(0), weights.stateNoise())
                        .plus(graph.distance(errors.get(1), weights.observationNoise()))
                        .affine(0.5 / BATCH, 0);
            });
        }
        List<Node> errors = errors(new RnnGraph(weights, new Tape()), samples);
        return weights.withNoise(
                covariance(errors.get(0), samples.size()),
                covariance(
                        errors.get(1),
                        samples.stream().filter(sample -> complete(sample.step)).count()));
    }

    private static Covariance covariance(Node errors, long count) {
        DMatrixRMaj products = CommonOps_DDRM.multTransA(errors.value(), errors.value(), null);
        return new Covariance(CommonOps_DDRM.add(
                1.0 / Math.max(1, count), products, 1e-8, CommonOps_DDRM.identity(products.numRows), null));
    }

    private RnnWeights inDataUnits(RnnWeights weights) {
        for (int c = 0; c < weights.inputMean().numCols; c++) {
            weights.inputMean().set(c, inputs.apply(c).mean());
            weights.inputSd().set(c, Math.sqrt(inputs.apply(c).variance()));
        }
        double[] sds = IntStream.range(0, weights.output().outputs())
                .mapToDouble(c -> Math.sqrt(outputs.apply(c).variance()))
                .toArray();
        Arrays.setAll(
                weights.outputMean().data,
                c -> outputs.apply(c).mean() + sds[c] * weights.outputMean().get(c));
        Kernels.multiply(sds, weights.outputScale().data, weights.outputScale().data);
        return weights.withNoise(
                weights.stateNoise(),
                new Covariance(Matrices.sandwich(
                        Matrices.diagonal(sds), weights.observationNoise().matrix())));
    }
}
