package dev.undercurrent.filters.internal.fit.rnn;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.math.gradient.Node;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.builtin.Rnn;
import dev.undercurrent.filters.internal.model.builtin.RnnWeights;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.series.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The series that an RNN is fitted to, as standard scores, in stretches that are short enough to smooth. */
final class RnnData {
    /** The fewest steps in a stretch. */
    static final int WINDOW = 30;

    /** The first steps of a stretch or a window, in which the state forgets that it started from zeros. */
    static final int SETTLING = WINDOW / 6;

    private static final int STRETCH = 250;

    private final List<List<Step>> stretches = new ArrayList<>();
    private final List<DataSummary> inputs;
    private final List<DataSummary> outputs;

    RnnData(Rnn model, List<History> series) {
        inputs = IntStream.range(0, model.inputSize())
                .mapToObj(DataSummary.of(series.stream()
                        .map(history ->
                                history.ticks().stream().map(Tick::inputs).toList())
                        .toList()))
                .toList();
        outputs = IntStream.range(0, model.observationSize())
                .mapToObj(DataSummary.of(
                        series.stream().map(History::observations).toList()))
                .toList();
        series.forEach(this::cut);
        if (stretches.stream().flatMap(List::stream).filter(RnnData::complete).count() < 2 * WINDOW) {
            throw new SettingException(
                    "model",
                    "is an rnn, which needs at least " + 2 * WINDOW + " complete ticks in series of " + WINDOW
                            + " or more");
        }
    }

    private void cut(History history) {
        List<double[]> observations = history.observations();
        List<Step> steps = IntStream.range(0, observations.size())
                .mapToObj(t -> new Step()
                        .observing(observations.get(t).length == 0 ? null : scores(observations.get(t), outputs))
                        .carrying(history.ticks()
                                .get(t)
                                .drivenBy(scores(history.ticks().get(t).inputs(), inputs))))
                .toList();
        IntStream.range(1, steps.size())
                .forEach(t -> steps.get(t)
                        .at(0, t, Step.Phase.CONTINUE, 1)
                        .after(steps.get(t - 1).observation()));
        for (int start = 0; start + WINDOW <= steps.size(); start += STRETCH) {
            stretches.add(steps.subList(start, Math.min(start + STRETCH, steps.size())));
        }
    }

    private static double[] scores(double[] values, List<DataSummary> summaries) {
        return IntStream.range(0, summaries.size())
                .mapToDouble(c ->
                        (values[c] - summaries.get(c).mean()) / summaries.get(c).sd())
                .toArray();
    }

    static boolean complete(Step step) {
        return step.observation() != null && !Double.isNaN(Sums.sum(step.observation()));
    }

    List<List<Step>> stretches() {
        return stretches;
    }

    List<Step> anyWindow(Rng random) {
        List<Step> stretch = stretches.get(random.index(stretches.size()));
        int from = random.index(stretch.size() - WINDOW + 1);
        return stretch.subList(from, from + WINDOW);
    }

    List<Node> inputs(RnnGraph graph, List<Step> steps) {
        return graph.columns(
                steps.stream().map(graph.weights()::inputsAt).toList(),
                graph.weights().inputMean().numCols);
    }

    /** The observations less the network's outputs, and zero where any is missing. */
    Node residuals(RnnGraph graph, List<Node> state, List<Step> steps) {
        int observed = outputs.size();
        double[] ones = DoubleStream.generate(() -> 1).limit(observed).toArray();
        List<double[]> seen = steps.stream()
                .map(step -> complete(step) ? step.observed() : ones)
                .toList();
        List<double[]> mask = steps.stream()
                .map(step -> complete(step) ? ones : new double[observed])
                .toList();
        return Node.join(graph.columns(seen, observed))
                .minus(graph.output(state))
                .times(Node.join(graph.columns(mask, observed)));
    }

    /** Weights that were fitted to the scores, for the data as it came. */
    RnnWeights inDataUnits(RnnWeights weights) {
        for (int c = 0; c < weights.inputMean().numCols; c++) {
            DataSummary input = c < inputs.size() ? inputs.get(c) : outputs.get(c - inputs.size());
            weights.inputMean().set(c, input.mean());
            weights.inputSd().set(c, input.sd());
        }
        double[] sds = outputs.stream().mapToDouble(DataSummary::sd).toArray();
        Arrays.setAll(
                weights.outputMean().data,
                c -> outputs.get(c).mean() + sds[c] * weights.outputMean().get(c));
        Kernels.multiply(sds, weights.outputScale().data, weights.outputScale().data);
        return weights.withNoise(
                weights.stateNoise(),
                new Covariance(Matrices.sandwich(
                        Matrices.diagonal(sds), weights.observationNoise().matrix())));
    }
}
