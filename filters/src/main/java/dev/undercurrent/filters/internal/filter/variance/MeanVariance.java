package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.filter.particle.Observer;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;

/** An estimator of the Monte Carlo variance of each filtered mean. */
abstract class MeanVariance implements Observer {
    /** Takes note of a step that resampled. Between resamplings particles stay independent, and nothing changes. */
    abstract void resampled(Move move, int[] parents);

    /** Takes note of a step that was redone, after which the particles have no common past. */
    abstract void restart();

    /** Sets each component's variance, given each particle's weight × (state − mean), which may be overwritten. */
    abstract void variances(double[][] influences, Move move, double[] out);

    @Override
    public final void observe(Move move, Report report) {
        int[] parents = move.parents();
        if (move.rescued() != null) {
            restart();
        } else if (parents != null) {
            resampled(move, parents);
        }
        try (Scratch scratch = Scratch.open(move.to().size())) {
            double[][] influences = scratch.columns(report.state.length);
            for (int c = 0; c < report.state.length; c++) {
                Kernels.weightedDeviations(
                        move.to().weights(), move.to().states()[c], report.state[c].mean(), influences[c]);
            }
            report.mcVariances = new double[report.state.length];
            variances(influences, move, report.mcVariances);
        }
    }
}
