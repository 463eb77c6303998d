package dev.undercurrent.filters.internal.smoothing;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.particle.BackwardKernel;
import dev.undercurrent.filters.internal.particle.Cloud;
import dev.undercurrent.filters.internal.particle.Move;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** For each statistic and particle, the statistic's expected value over the paths that end at that particle. */
final class AdditiveStatistics {
    private final List<Functional> functionals;
    private final double forgetting;

    /** Averages are kept as averages, so that they neither grow nor lose digits on an endless stream. */
    private final double[][] values;

    /** The discounted number of terms in each statistic. */
    private final double[] counts;

    AdditiveStatistics(List<Functional> functionals, double forgetting, int size) {
        this.functionals = functionals;
        this.forgetting = forgetting;
        values = new double[functionals.size()][size];
        counts = new double[functionals.size()];
    }

    private double newShare(int s) {
        return functionals.get(s).averaged() ? 1 / counts[s] : 1;
    }

    private double oldShare(int s) {
        return functionals.get(s).averaged() ? 1 - 1 / counts[s] : forgetting;
    }

    /** Averages over sampled predecessors. */
    void update(Move move, int[][] draws) {
        double[][] current = move.to().states();
        try (Scratch scratch = Scratch.open(move.to().size())) {
            double[][] previous = scratch.columns(current.length);
            double[] next = scratch.column();
            double[] term = scratch.column();
            for (int s = 0; s < values.length; s++) {
                Functional functional = functionals.get(s);
                if (functional.pairwise() && move.step().first()) {
                    continue;
                }
                counts[s] = forgetting * counts[s] + 1;
                if (functional.pairwise()) {
                    Arrays.fill(next, 0);
                    for (int[] draw : draws) {
                        Kernels.gather(move.from().states(), draw, previous);
                        functional.terms().evaluate(previous, current, term);
                        Kernels.addScaled(term, newShare(s) / draws.length, next);
                    }
                } else {
                    functional.terms().evaluate(current, current, next);
                    Kernels.affine(next, newShare(s), 0, next);
                }
                for (int[] draw : draws) {
                    Kernels.addGathered(values[s], draw, oldShare(s) / draws.length, next);
                }
                Kernels.copy(next, values[s]);
            }
        }
    }

    /** Averages over all predecessors, by their backward probabilities. */
    void updateExactly(Move move) {
        int size = move.to().size();
        Kernels.affine(counts, forgetting, 1, counts);
        try (Scratch scratch = Scratch.open(size)) {
            double[][] next = scratch.columns(values.length);
            double[] row = scratch.column();
            double[] term = scratch.column();
            for (int s = 0; s < values.length; s++) {
                if (!functionals.get(s).pairwise()) {
                    functionals
                            .get(s)
                            .terms()
                            .evaluate(move.to().states(), move.to().states(), next[s]);
                }
            }
            for (int i = 0; i < size; i++) {
                BackwardKernel.row(move, i, row);
                try (Scratch inner = Scratch.open(size)) {
                    double[][] particle = BackwardKernel.repeated(move, i, inner);
                    for (int s = 0; s < values.length; s++) {
                        if (functionals.get(s).pairwise()) {
                            functionals.get(s).terms().evaluate(move.from().states(), particle, term);
                            next[s][i] = Kernels.dot(row, term);
                        }
                        next[s][i] = newShare(s) * next[s][i] + oldShare(s) * Kernels.dot(row, values[s]);
                    }
                }
            }
            Kernels.copy(next, values);
        }
    }

    void describe(Cloud cloud, Report report) {
        report.functionals = functionals;
        report.statistics = new double[values.length];
        for (int s = 0; s < values.length; s++) {
            double value = Kernels.dot(cloud.weights(), values[s]);
            // In a report NaN means "no terms yet", and an overflow must not pass for that.
            report.statistics[s] = counts[s] == 0 ? Double.NaN : Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
        }
    }

    private String section(int s) {
        return "statistic " + functionals.get(s).path();
    }

    void write(StateWriter out) {
        for (int s = 0; s < values.length; s++) {
            int statistic = s;
            out.section(section(s), body -> {
                body.real(counts[statistic]);
                body.doubles(values[statistic]);
            });
        }
    }

    void read(Map<String, StateReader> sections, BiConsumer<StateReader, double[]> readValues) {
        for (int s = 0; s < values.length; s++) {
            StateReader in = sections.get(section(s));
            if (in != null) {
                counts[s] = in.real();
                readValues.accept(in, values[s]);
            }
        }
    }
}
