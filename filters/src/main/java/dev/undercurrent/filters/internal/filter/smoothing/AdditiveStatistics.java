package dev.undercurrent.filters.internal.filter.smoothing;

import dev.undercurrent.filters.internal.filter.particle.BackwardChain;
import dev.undercurrent.filters.internal.filter.particle.BackwardKernel;
import dev.undercurrent.filters.internal.filter.particle.Cloud;
import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Functional;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;

/** Smoothed sums along a state's path, such as its average. Each particle holds the sum's expected value over the paths that end at it. */
public final class AdditiveStatistics {
    private final List<Functional> functionals;
    private final double forgetting;

    /** Averages are kept as averages, so that they neither grow nor lose digits on an endless stream. */
    private final double[][] values;

    /** The discounted number of terms in each statistic. */
    private final double[] counts;

    private final DoubleUnaryOperator leastShare;

    /** The predecessors' states for each draw, within a step. */
    private double[][][] previous = {};

    /** {@code leastShare} gives, for a number of terms, the least weight that the newest has in an average. */
    public AdditiveStatistics(
            List<Functional> functionals, double forgetting, DoubleUnaryOperator leastShare, int size) {
        this.leastShare = leastShare;
        this.functionals = functionals;
        this.forgetting = forgetting;
        values = new double[functionals.size()][size];
        counts = new double[functionals.size()];
    }

    private double newShare(int s) {
        return functionals.get(s).averaged() ? Math.max(1 / counts[s], leastShare.applyAsDouble(counts[s])) : 1;
    }

    private double oldShare(int s) {
        return functionals.get(s).averaged() ? 1 - newShare(s) : forgetting;
    }

    List<Functional> functionals() {
        return functionals;
    }

    /** Averages over sampled predecessors. {@code terms} are the same statistics, at the model's current parameters. */
    public void update(List<Functional> terms, Move move, int[][] draws) {
        double[][] current = move.to().states();
        try (Scratch scratch = Scratch.open(move.to().size())) {
            if (previous.length != draws.length) {
                previous = new double[draws.length][][];
            }
            for (int m = 0; m < draws.length; m++) {
                previous[m] = scratch.gathered(move.from().states(), draws[m]);
            }
            double[] next = scratch.column();
            double[] term = scratch.column();
            for (int s = 0; s < values.length; s++) {
                Functional functional = terms.get(s);
                if (functional.pairwise() && move.step().first()) {
                    continue;
                }
                counts[s] = forgetting * counts[s] + 1;
                int evaluations = functional.pairwise() ? draws.length : 1;
                double old = oldShare(s) / draws.length;
                functional.terms().evaluate(previous[0], current, move.step(), next);
                Kernels.affine(next, newShare(s) / evaluations, 0, next);
                for (int m = 1; m < evaluations; m++) {
                    functional.terms().evaluate(previous[m], current, move.step(), term);
                    Kernels.addScaled(term, newShare(s) / evaluations, next);
                }
                for (int[] draw : draws) {
                    Kernels.addGathered(values[s], draw, old, next);
                }
                Kernels.copy(next, values[s]);
            }
        }
    }

    /** Passes the statistics on to the new particles, with no term for this step. */
    public void carry(int[][] draws) {
        try (Scratch scratch = Scratch.open(draws[0].length)) {
            for (double[] value : values) {
                double[] next = scratch.zeros();
                for (int[] draw : draws) {
                    Kernels.addGathered(value, draw, 1.0 / draws.length, next);
                }
                Kernels.copy(next, value);
            }
        }
    }

    /** Averages over each particle's own predecessor and the one {@code offset} places on. */
    void updateByPairs(Move move, int offset) {
        double[][] own = move.from().states();
        try (Scratch scratch = Scratch.open(move.to().size())) {
            double[] shares = scratch.column();
            BackwardChain.pair(move, offset, shares);
            double[][] others = scratch.columns(own.length);
            for (int c = 0; c < own.length; c++) {
                Kernels.rotate(own[c], offset, others[c]);
            }
            double[] term = scratch.column();
            double[] other = scratch.column();
            for (int s = 0; s < values.length; s++) {
                Functional functional = functionals.get(s);
                counts[s] = forgetting * counts[s] + 1;
                functional.terms().evaluate(own, move.to().states(), move.step(), term);
                if (functional.pairwise()) {
                    functional.terms().evaluate(others, move.to().states(), move.step(), other);
                    Kernels.blend(other, shares, term);
                }
                Kernels.rotate(values[s], offset, other);
                Kernels.blendAndMix(other, shares, newShare(s), term, oldShare(s), values[s]);
            }
        }
    }

    /** Averages over all predecessors, by their backward probabilities. */
    void updateExactly(Move move) {
        int size = move.to().size();
        Kernels.affine(counts, forgetting, 1, counts);
        double[][] current = move.to().states();
        try (Scratch scratch = Scratch.open(size)) {
            double[][] next = scratch.columns(values.length);
            double[] row = scratch.column();
            double[] term = scratch.column();
            for (int s = 0; s < values.length; s++) {
                if (!functionals.get(s).pairwise()) {
                    functionals.get(s).terms().evaluate(current, current, move.step(), next[s]);
                }
            }
            for (int i = 0; i < size; i++) {
                BackwardKernel.row(move, i, row);
                try (Scratch inner = Scratch.open(size)) {
                    double[][] particle = BackwardKernel.repeated(move, i, inner);
                    for (int s = 0; s < values.length; s++) {
                        if (functionals.get(s).pairwise()) {
                            functionals.get(s).terms().evaluate(move.from().states(), particle, move.step(), term);
                            next[s][i] = Sums.dot(row, term);
                        }
                        next[s][i] = newShare(s) * next[s][i] + oldShare(s) * Sums.dot(row, values[s]);
                    }
                }
            }
            Kernels.copy(next, values);
        }
    }

    /** Each statistic's estimate, or NaN if it has no terms yet. */
    public double[] values(Cloud cloud) {
        double[] estimates = new double[values.length];
        for (int s = 0; s < values.length; s++) {
            double value = Sums.dot(cloud.weights(), values[s]);
            // An overflow must not pass for "no terms yet".
            estimates[s] = counts[s] == 0 ? Double.NaN : Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
        }
        return estimates;
    }

    private String section(int s) {
        return "statistic " + functionals.get(s).path();
    }

    public void write(StateWriter out) {
        for (int s = 0; s < values.length; s++) {
            int statistic = s;
            out.section(section(s), body -> {
                body.real(counts[statistic]);
                body.doubles(values[statistic]);
            });
        }
    }

    public void read(StateReader in) {
        read(in, StateReader::doubles);
    }

    public void readResized(StateReader in, int storedSize, int[] chosen) {
        read(in, (body, own) -> Kernels.gather(body.doubles(new double[storedSize]), chosen, own));
    }

    private void read(StateReader in, BiConsumer<StateReader, double[]> readValues) {
        for (int s = 0; s < values.length; s++) {
            StateReader body = in.section(section(s));
            if (body != null) {
                counts[s] = body.real();
                readValues.accept(body, values[s]);
            }
        }
    }
}
