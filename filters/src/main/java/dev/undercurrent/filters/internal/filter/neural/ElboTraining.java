package dev.undercurrent.filters.internal.filter.neural;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.gradient.Adam;
import dev.undercurrent.filters.internal.math.gradient.Batched;
import dev.undercurrent.filters.internal.math.gradient.Node;
import dev.undercurrent.filters.internal.math.gradient.Tape;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Trains an update network on the evidence lower bound of simulated paths.
 *
 * <p>The variational distribution runs backwards from the last filtered distribution through linear-Gaussian kernels, built from the
 * model's own dynamics. Its ratio to the prior is then the product of each filtered distribution over its prediction, so the
 * bound is a sum over steps of E[log likelihood − log filtered + log predicted] under the smoothed marginals.
 */
final class ElboTraining {
    private static final int PATHS = 1024;
    private static final int LENGTH = 32;
    private static final int BATCH = 32;
    private static final double RATE = 0.01;
    private static final double MISSING_RATE = 0.03;

    /** One simulated path, with the prior that its first observation gives. */
    private record Path(LinearMap prior, List<double[]> observations) {}

    private record Distribution(Batched mean, Batched root) {}

    private final Model model;
    private final LinearMap dynamics;
    private final Optional<LinearMap> reading;
    private final List<Path> paths = new ArrayList<>();
    private final UpdateNetwork network;
    private final Rng random;
    private final int size;

    ElboTraining(Model model, LinearMap dynamics, Optional<LinearMap> reading, boolean conjugate, long seed) {
        this.model = model;
        this.dynamics = dynamics;
        this.reading = reading;
        random = new Rng(seed);
        size = model.columns();
        double[][] columns = new double[size + model.observationSize()][PATHS];
        for (int path = 0; path < PATHS; path++) {
            simulate(new Simulation(model, Rng.combine(seed, path)), columns, path);
        }
        Gaussian typical = Gaussian.of(columns, columns.length, Kernels.equalWeights(PATHS));
        double[] scale = IntStream.range(0, columns.length)
                .mapToDouble(c -> Math.max(
                        1e-40,
                        c < size && reading.isPresent() ? dynamics.noise().sd(c) : typical.sd(c)))
                .toArray();
        network = UpdateNetwork.random(size, typical.mean().data, scale, conjugate, random);
    }

    /** Adds a path, and puts its last state and its last observation, or that one's surprise, into a row of the columns. */
    private void simulate(Simulation simulation, double[][] columns, int row) {
        List<double[]> observations = new ArrayList<>(List.of(simulation.next()));
        double[] before = simulation.state();
        while (observations.size() < LENGTH) {
            before = simulation.state();
            observations.add(simulation.next());
        }
        DMatrixRMaj expected = dynamics.mean(Matrices.column(before));
        for (int c = 0; c < columns.length; c++) {
            int index = c - size;
            columns[c][row] = c < size
                    ? simulation.state()[c]
                    : observations.get(LENGTH - 1)[index]
                            - reading.map(map -> map.mean(index, expected.data)).orElse(0.0);
        }
        LinearMap prior = Amortized.dynamics(model, new Step().observing(observations.get(0)));
        observations.replaceAll(y -> Arrays.stream(y)
                .map(value -> random.uniform() < MISSING_RATE ? Double.NaN : value)
                .toArray());
        paths.add(new Path(prior, observations));
    }

    UpdateNetwork run(int iterations, Progress progress) {
        Adam adam = new Adam(network.variables());
        for (int iteration = 0; iteration < iterations; iteration++) {
            progress.report("Training the amortized filter", iteration, iterations);
            long batch = random.nextLong();
            adam.step(Adam.annealed(RATE, iteration, iterations), tape -> loss(tape, batch));
        }
        progress.report("Training the amortized filter", iterations, iterations);
        return network;
    }

    /** Minus the bound per step, on the paths and the draws that {@code seed} picks. */
    Node loss(Tape tape, long seed) {
        Rng draws = new Rng(seed);
        List<Path> batch = Stream.generate(() -> paths.get(draws.index(PATHS)))
                .limit(BATCH)
                .toList();
        Batched transition = Batched.of(tape, dynamics.matrix());
        List<Distribution> predicted = new ArrayList<>(List.of(new Distribution(
                new Batched(tape, size, 1)
                        .fill((c, column) ->
                                column(tape, batch, path -> path.prior.offset().get(c))),
                Batched.of(tape, batch.get(0).prior.noise().root()))));
        List<Distribution> filtered = new ArrayList<>();
        for (int t = 0; t < LENGTH; t++) {
            Distribution distribution = update(tape, predicted.get(t), observations(batch, t));
            filtered.add(distribution);
            Batched mean = transition.times(distribution.mean).plus(Batched.of(tape, dynamics.offset()));
            Batched carried = transition.times(distribution.root).squared();
            Batched covariance = carried.plus(Batched.of(tape, dynamics.noise().matrix()));
            predicted.add(new Distribution(mean, covariance.root()));
        }
        Node total = tape.constant(0);
        Distribution smoothed = filtered.get(LENGTH - 1);
        for (int t = LENGTH - 1; t >= 0; t--) {
            smoothed = t == LENGTH - 1 ? smoothed : smooth(transition, filtered.get(t), predicted.get(t + 1), smoothed);
            Batched offset = smoothed.root.times(
                    new Batched(tape, size, 1).fill((c, column) -> column(tape, batch, path -> draws.normal())));
            for (Batched x : List.of(smoothed.mean.plus(offset), smoothed.mean.minus(offset))) {
                total = total.plus(logLikelihood(x.vector(), observations(batch, t))
                        .minus(filtered.get(t).root.logNormal(x, filtered.get(t).mean))
                        .plus(predicted.get(t).root.logNormal(x, predicted.get(t).mean)));
            }
        }
        return total.sum().affine(-0.5 / (BATCH * LENGTH), 0);
    }

    private static List<double[]> observations(List<Path> batch, int step) {
        return batch.stream().map(path -> path.observations.get(step)).toList();
    }

    private static <T> Node column(Tape tape, List<T> batch, ToDoubleFunction<T> entry) {
        return tape.constant(Matrices.column(batch.stream().mapToDouble(entry).toArray()));
    }

    /** One step of Rauch, Tung and Striebel. */
    private static Distribution smooth(
            Batched transition, Distribution filtered, Distribution predicted, Distribution later) {
        Batched link =
                predicted.root.solve(transition.times(filtered.root.squared())).transposed();
        Batched covariance = filtered.root
                .squared()
                .minus(link.squared())
                .plus(link.times(predicted.root.solve(later.root)).squared());
        return new Distribution(
                filtered.mean.plus(link.times(predicted.root.solve(later.mean.minus(predicted.mean)))),
                covariance.root());
    }

    /** What {@link AmortizedFilter} does to one series, for a batch. */
    private Distribution update(Tape tape, Distribution predicted, List<double[]> y) {
        Node outputs = network.apply(features(tape, predicted, y), tape);
        Node seen = column(tape, y, each -> Matrices.present(each).length > 0 ? 1 : 0);
        if (network.conjugate()) {
            Node width = predicted.root.get(0, 0).affine(1 / network.scale()[0], 0);
            Node precision = outputs.column(1).exp().times(seen);
            Node shrink = width.times(width).times(precision).affine(1, 1).reciprocal();
            Node place =
                    predicted.mean.get(0, 0).affine(1 / network.scale()[0], -network.centre()[0] / network.scale()[0]);
            Node shift = shrink.times(width).times(outputs.column(0).times(seen).minus(precision.times(place)));
            return moved(
                    predicted,
                    new Batched(tape, 1, 1).fill((row, column) -> shift),
                    new Batched(tape, 1, 1).fill((row, column) -> shrink.sqrt()));
        }
        return moved(
                predicted,
                new Batched(tape, size, 1)
                        .fill((row, column) -> outputs.column(row).times(seen)),
                new Batched(tape, size, size).fill((row, column) -> {
                    Node entry = column > row
                            ? null
                            : outputs.column(size + row * (row + 1) / 2 + column)
                                    .times(seen);
                    return entry != null && row == column ? entry.exp() : entry;
                }));
    }

    private static Distribution moved(Distribution predicted, Batched shift, Batched factor) {
        return new Distribution(predicted.mean.plus(predicted.root.times(shift)), predicted.root.times(factor));
    }

    private Node features(Tape tape, Distribution predicted, List<double[]> y) {
        double[] centre = network.centre();
        double[] scale = network.scale();
        double sight = network.conjugate() ? 0 : 1;
        List<Node> features = new ArrayList<>();
        for (int c = 0; c < size; c++) {
            double weight = reading.isPresent() ? 0 : sight / scale[c];
            features.add(predicted.mean.get(c, 0).affine(weight, -weight * centre[c]));
        }
        for (int row = 0; row < size; row++) {
            for (int column = 0; column <= row; column++) {
                Node entry = predicted.root.get(row, column);
                Node feature = row == column
                        ? entry.affine(1 / scale[row], 0).log()
                        : entry.times(predicted.root.get(row, row).reciprocal()).tanh();
                features.add(feature.affine(sight, 0));
            }
        }
        Optional<Batched> expected = reading.map(
                map -> Batched.of(tape, map.matrix()).times(predicted.mean).plus(Batched.of(tape, map.offset())));
        for (int c = 0; c < centre.length - size; c++) {
            int index = c;
            Node present = column(tape, y, each -> Double.isNaN(each[index]) ? 0 : 1);
            Node score = column(tape, y, each -> Double.isNaN(each[index]) ? 0 : each[index])
                    .minus(expected.map(mean -> mean.get(index, 0))
                            .orElseGet(() -> tape.constant(centre[size + index])))
                    .affine(1 / scale[size + c], 0)
                    .times(present)
                    .map(UpdateNetwork::clipped, (z, clipped) -> z == clipped ? 1 : 0);
            features.addAll(List.of(
                    score, score.map(UpdateNetwork::size, (z, value) -> z / (0.01 + z * z)), present.affine(-1, 1)));
        }
        return Node.join(features);
    }

    /** Emissions give no derivatives, so these are central differences, which cost two more rows each. */
    private Node logLikelihood(List<Node> x, List<double[]> y) {
        double[] values = new double[BATCH];
        double[][] slopes = new double[size][BATCH];
        double[][] states = new double[size][1 + 2 * size];
        double[] found = new double[1 + 2 * size];
        for (int member = 0; member < BATCH; member++) {
            if (Matrices.present(y.get(member)).length == 0) {
                continue;
            }
            for (int c = 0; c < size; c++) {
                Arrays.fill(states[c], x.get(c).value().get(member));
                states[c][1 + 2 * c] += 1e-3 * network.scale()[c];
                states[c][2 + 2 * c] -= 1e-3 * network.scale()[c];
            }
            model.emission(Step.typical()).logLikelihood(states, y.get(member), found);
            values[member] = found[0];
            for (int c = 0; c < size; c++) {
                slopes[c][member] = (found[1 + 2 * c] - found[2 + 2 * c]) / (2e-3 * network.scale()[c]);
            }
        }
        return Node.external(x, values, slopes);
    }
}
