package dev.undercurrent.filters.internal.fit.rnn;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.gradient.Adam;
import dev.undercurrent.filters.internal.math.gradient.Node;
import dev.undercurrent.filters.internal.math.gradient.Tape;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.builtin.Rnn;
import dev.undercurrent.filters.internal.model.builtin.RnnWeights;
import dev.undercurrent.filters.internal.model.catalog.RnnSettings;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fits an RNN by particle EM: paths are drawn by backward sampling, the two covariances have a closed form, and the
 * weights take gradient steps.
 */
public final class RnnFit {
    private static final String TASK = "Fitting the network";
    private static final int STARTS = 3;

    public static final int ROUNDS = 120;
    private static final int PARTICLES = 200;
    private static final int PATHS = 4;
    private static final int GRADIENT_STEPS = 40;
    private static final int BATCH = 512;

    /** One EM round smooths about this many ticks at most, in stretches that are picked afresh each time. */
    private static final int TICKS_PER_ROUND = 4000;

    /** One drawn step of a path. */
    @SuppressWarnings("ArrayRecordComponent") // Only ever read.
    private record Sample(double[] before, double[] after, Step step) {}

    private final RnnData data;
    private final Rng random;
    private final int size;

    private RnnFit(Rnn model, List<History> series, long seed) {
        data = new RnnData(model, series);
        random = new Rng(seed);
        size = model.columns();
    }

    /** {@code model} gives the network's shape. */
    public static RnnWeights run(Rnn model, List<History> series, long seed, Progress progress) {
        RnnFit fit = new RnnFit(model, series, seed);
        RnnWeights weights = IntStream.range(0, STARTS)
                .mapToObj(start -> {
                    progress.report(TASK, 10L * start, 10 * STARTS + ROUNDS);
                    return new RnnStart(model, fit.data, fit.random).train();
                })
                .min(Comparator.comparingDouble(
                        each -> CommonOps_DDRM.trace(each.observationNoise().matrix())))
                .orElseThrow();
        Adam adam = new Adam(RnnGraph.variables(weights));
        for (int round = 0; round < ROUNDS; round++) {
            weights = fit.maximize(weights, fit.expect(weights), adam, Adam.annealed(0.01, round, ROUNDS));
            progress.report(TASK, 10L * STARTS + round + 1, 10 * STARTS + ROUNDS);
        }
        return fit.data.inDataUnits(weights);
    }

    private List<Sample> expect(RnnWeights weights) {
        Map<String, ?> model = Map.of("type", "rnn", "weights", RnnSettings.of(weights));
        Map<String, ?> entry = Map.of("model", model, "filter", Map.of("particles", PARTICLES), "variance", "none");
        CompiledRule rule = RuleCompiler.compile(entry, BuildOptions.FOR_SMOOTHING);
        List<Sample> samples = new ArrayList<>();
        List<List<Step>> stretches = data.stretches();
        int first = random.index(stretches.size());
        for (int k = 0; k < stretches.size() && samples.size() < PATHS * TICKS_PER_ROUND; k++) {
            List<Step> stretch = stretches.get((first + k) % stretches.size());
            Filter filter = rule.filter().create();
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
                IntStream.range(RnnData.SETTLING, path.size())
                        .forEach(t -> samples.add(new Sample(path.get(t - 1), path.get(t), stretch.get(t))));
            }
        }
        return samples;
    }

    private List<Node> errors(RnnGraph graph, List<Sample> samples) {
        List<Step> steps = samples.stream().map(Sample::step).toList();
        List<Node> after = graph.columns(samples.stream().map(Sample::after).toList(), size);
        List<Node> expected = graph.next(
                graph.columns(samples.stream().map(Sample::before).toList(), size), data.inputs(graph, steps));
        return List.of(Node.join(after).minus(Node.join(expected)), data.residuals(graph, after, steps));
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
        long complete =
                samples.stream().map(Sample::step).filter(RnnData::complete).count();
        return weights.withNoise(covariance(errors.get(0), samples.size()), covariance(errors.get(1), complete));
    }

    private static Covariance covariance(Node errors, long count) {
        DMatrixRMaj products = CommonOps_DDRM.multTransA(errors.value(), errors.value(), null);
        return new Covariance(CommonOps_DDRM.add(
                1.0 / Math.max(1, count), products, 1e-8, CommonOps_DDRM.identity(products.numRows), null));
    }
}
