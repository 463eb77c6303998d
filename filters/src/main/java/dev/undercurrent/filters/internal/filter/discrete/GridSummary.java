package dev.undercurrent.filters.internal.filter.discrete;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import java.util.Arrays;

/** Finds the mean, sd and 95% interval of a state from the weights on a grid. Bounds are interpolated, so they don't jump between nodes. */
final class GridSummary {
    private final Model model;
    private final double[][] nodes;

    /** For each component, its distinct values in order, and which of them each node has. */
    private final double[][] values;

    private final int[][] ranks;

    GridSummary(Model model, double[][] nodes) {
        this.model = model;
        this.nodes = nodes;
        values = new double[model.components().size()][];
        ranks = new int[values.length][];
        for (int c = 0; c < values.length; c++) {
            double[] distinct = Arrays.stream(nodes[c]).sorted().distinct().toArray();
            values[c] = distinct;
            ranks[c] = Arrays.stream(nodes[c])
                    .mapToInt(value -> Arrays.binarySearch(distinct, value))
                    .toArray();
        }
    }

    void describe(double[] weights, Report report) {
        report.state = Summaries.marginals(nodes, values.length, weights, false);
        // With nearly all the weight on one node, the grid is too coarse to say where the state is.
        report.lostTrack = Sums.sumOfSquares(weights) * Summaries.COLLAPSED_ESS > 1;
        if (model.regimes() > 0) {
            report.regimes = Summaries.shares(nodes[nodes.length - 1], model.regimes(), weights);
        }
        for (int c = 0; c < values.length && report.full; c++) {
            double[] masses = new double[values[c].length];
            Kernels.scatter(weights, ranks[c], masses);
            double lower = quantile(values[c], masses, 0.025);
            double upper = quantile(values[c], masses, 0.975);
            report.state[c] = Report.marginal(report.state[c].mean(), report.state[c].sd(), lower, upper);
        }
    }

    /** Each value stands for the cell around it. Within the cell, normal scores are interpolated, as they are nearly linear. */
    private static double quantile(double[] values, double[] masses, double level) {
        int cell = 0;
        double below = 0;
        while (cell < values.length - 1 && below + masses[cell] < level) {
            below += masses[cell++];
        }
        double left = (values[Math.max(cell - 1, 0)] + values[cell]) / 2;
        double right = (values[cell] + values[Math.min(cell + 1, values.length - 1)]) / 2;
        double from = Math.max(-6, Normal.quantile(below));
        double to = Math.min(6, Normal.quantile(below + masses[cell]));
        double target = level < 0.5 ? -Normal.Z_95 : Normal.Z_95;
        return to > from ? left + (right - left) * Math.min(1, (target - from) / (to - from)) : values[cell];
    }
}
