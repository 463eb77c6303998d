package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.math.gradient.Adam;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import dev.undercurrent.filters.internal.math.gradient.Node;
import dev.undercurrent.filters.internal.math.gradient.Tape;
import dev.undercurrent.filters.internal.model.builtin.DeepPairs;
import dev.undercurrent.filters.internal.model.builtin.DiscreteChain;
import dev.undercurrent.filters.internal.model.builtin.PairLaw;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Trains the network of a deep pairwise chain. It starts with no corrections, and so as the fitted linear chain, whose states keep
 * their meaning. It then climbs the exact likelihood, whose gradient is the mean over the smoothed states of the gradient given them.
 */
final class DeepChainFit {
    static final int STEPS = 4000;
    private static final double RATE = 0.02;

    /** Each step smooths this many stretches of at most that many moves. */
    private static final int STRETCHES = 4;

    private static final int STRETCH = 500;
    private static final int LEAST_MOVES = 500;

    private final MarkovChain chain;
    private final DeepPairs network;
    private final int states;
    private final List<double[]> stretches = new ArrayList<>();

    private DeepChainFit(DiscreteChain linear, int units, List<List<double[]>> series, Rng random) {
        chain = linear.chain();
        states = linear.count();
        DataSummary data = DataSummary.of(series).apply(0);
        Layer hidden = Layer.random(1, units, 1, random);
        random.normals(hidden.bias().data);
        network = new DeepPairs(
                linear.law(),
                states,
                data.mean(),
                data.sd(),
                hidden,
                Layer.random(units, DeepPairs.CORRECTIONS * states * states, 0, random));
        series.forEach(this::cut);
        if (stretches.stream().mapToInt(stretch -> stretch.length - 1).sum() < LEAST_MOVES) {
            throw new SettingException(
                    "model.hidden",
                    "is set, but a network needs at least " + LEAST_MOVES
                            + " ticks that each follow another with a value");
        }
    }

    /** Cuts a series at its missing values, and wherever a stretch is full. */
    private void cut(List<double[]> series) {
        int start = 0;
        for (int t = 0; t <= series.size(); t++) {
            boolean missing = t == series.size() || series.get(t).length == 0;
            if (missing || t - start > STRETCH) {
                if (t - start > 1) {
                    stretches.add(series.subList(start, t).stream()
                            .mapToDouble(y -> y[0])
                            .toArray());
                }
                start = missing ? t + 1 : t;
            }
        }
    }

    /** Each series has its observations, which are empty where there is none. */
    static DeepPairs run(DiscreteChain linear, int units, List<List<double[]>> series, long seed, Progress progress) {
        Rng random = new Rng(seed);
        DeepChainFit fit = new DeepChainFit(linear, units, series, random);
        Adam adam = new Adam(Layer.variables(List.of(fit.network.hidden(), fit.network.output())));
        for (int step = 0; step < STEPS; step++) {
            List<double[]> batch = Stream.generate(() -> fit.stretches.get(random.index(fit.stretches.size())))
                    .limit(STRETCHES)
                    .toList();
            adam.step(Adam.annealed(RATE, step, STEPS), tape -> fit.loss(batch, tape));
            progress.report("Training the network", step + 1L, STEPS);
        }
        return fit.network;
    }

    /** A number whose gradient is that of minus the log-likelihood for each move. */
    private Node loss(List<double[]> batch, Tape tape) {
        double[] inputs = batch.stream()
                .flatMapToDouble(stretch -> Arrays.stream(stretch, 0, stretch.length - 1))
                .map(network::score)
                .toArray();
        Node units = network.hidden().apply(tape.constant(Matrices.column(inputs)), tape);
        Node corrections = network.output().apply(units.tanh(), tape);
        double[][] rows = corrections.value().get2DData();
        int first = 0;
        for (double[] stretch : batch) {
            replaceBySlopes(stretch, Arrays.copyOfRange(rows, first, first + stretch.length - 1));
            first += stretch.length - 1;
        }
        return corrections.times(tape.constant(new DMatrixRMaj(rows))).sum().affine(-1.0 / inputs.length, 0);
    }

    /** Replaces each move's corrections by the derivatives of the stretch's log-likelihood with respect to them. */
    private void replaceBySlopes(double[] y, double[][] rows) {
        int pairs = states * states;
        double[][] chances = new double[rows.length][pairs];
        double[][] scores = new double[rows.length][pairs];
        double[][] sds = new double[rows.length][pairs];
        double[][] kernels = new double[rows.length][pairs];
        double[] odds = new double[states];
        for (int t = 0; t < rows.length; t++) {
            for (int from = 0; from < states; from++) {
                for (int to = 0; to < states; to++) {
                    PairLaw.Move move = network.corrected(from, to, y[t], rows[t]);
                    odds[to] = Elementary.log(chain.probability(from, to)) + move.logOdds();
                    sds[t][from * states + to] = move.sd();
                    scores[t][from * states + to] = (y[t + 1] - move.mean()) / move.sd();
                }
                Elementary.normalize(odds, odds);
                System.arraycopy(odds, 0, chances[t], from * states, states);
            }
            for (int pair = 0; pair < pairs; pair++) {
                kernels[t][pair] =
                        Elementary.log(chances[t][pair] / sds[t][pair]) - 0.5 * scores[t][pair] * scores[t][pair];
            }
            Elementary.normalize(kernels[t], kernels[t]);
        }
        double[][] smoothed = smoothedPairs(kernels);
        for (int t = 0; t < rows.length; t++) {
            for (int pair = 0; pair < pairs; pair++) {
                int row = pair - pair % states;
                double leaving = 0;
                for (int to = 0; to < states; to++) {
                    leaving += smoothed[t][row + to];
                }
                int at = DeepPairs.CORRECTIONS * pair;
                rows[t][at] = smoothed[t][pair] - leaving * chances[t][pair];
                rows[t][at + 1] = smoothed[t][pair] * scores[t][pair] * network.scale() / sds[t][pair];
                rows[t][at + 2] = smoothed[t][pair] * (scores[t][pair] * scores[t][pair] - 1);
            }
        }
    }

    /** The probability of each pair of states at each move, given all the moves' kernels. Each pass is rescaled, or it would underflow. */
    private double[][] smoothedPairs(double[][] kernels) {
        double[][] pairs = new double[kernels.length][states * states];
        double[] filtered = Kernels.equalWeights(states);
        for (int t = 0; t < kernels.length; t++) {
            for (int pair = 0; pair < pairs[t].length; pair++) {
                pairs[t][pair] = filtered[pair / states] * kernels[t][pair] + Double.MIN_NORMAL;
            }
            Kernels.affine(pairs[t], 1 / Sums.sum(pairs[t]), 0, pairs[t]);
            filtered = totals(pairs[t], pair -> pair % states);
        }
        for (int t = kernels.length - 2; t >= 0; t--) {
            double[] later = totals(pairs[t + 1], pair -> pair / states);
            double[] own = totals(pairs[t], pair -> pair % states);
            for (int pair = 0; pair < pairs[t].length; pair++) {
                pairs[t][pair] *= later[pair % states] / own[pair % states];
            }
        }
        return pairs;
    }

    private double[] totals(double[] pairs, IntUnaryOperator state) {
        double[] totals = new double[states];
        for (int pair = 0; pair < pairs.length; pair++) {
            totals[state.applyAsInt(pair)] += pairs[pair];
        }
        return totals;
    }
}
