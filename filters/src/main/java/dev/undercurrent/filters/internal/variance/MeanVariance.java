package dev.undercurrent.filters.internal.variance;

import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.particle.Move;
import dev.undercurrent.filters.internal.particle.Observer;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.Map;

/** An estimator of the Monte Carlo variance of each filtered mean, with one section of state. */
abstract class MeanVariance implements Observer {
    private final String section;

    MeanVariance(String section) {
        this.section = section;
    }

    /** Takes note of a step that resampled. Between resamplings particles stay independent, and nothing changes. */
    abstract void resampled(Move move, int[] parents);

    /** Takes note of a step that was redone, after which the particles have no common past. */
    abstract void restart();

    /** The variance, given each particle's weight × (state − mean), which may be overwritten. */
    abstract double variance(int component, double[] influences, Move move);

    abstract void writeBody(StateWriter out);

    abstract void readBody(StateReader in);

    @Override
    public final void observe(Move move, Report report) {
        int[] parents = move.parents();
        if (move.rescued() != null) {
            restart();
        } else if (parents != null) {
            resampled(move, parents);
        }
        try (Scratch scratch = Scratch.open(move.to().size())) {
            double[] influences = scratch.column();
            report.mcVariances = new double[report.state.length];
            for (int c = 0; c < report.state.length; c++) {
                Kernels.weightedDeviations(
                        move.to().weights(), move.to().states()[c], report.state[c].mean(), influences);
                report.mcVariances[c] = variance(c, influences, move);
            }
        }
    }

    @Override
    public final void write(StateWriter out) {
        out.section(section, this::writeBody);
    }

    @Override
    public final void read(Map<String, StateReader> sections) {
        StateReader in = sections.get(section);
        if (in != null) {
            readBody(in);
        }
    }
}
