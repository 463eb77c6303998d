package dev.undercurrent.filters.internal.filter.kalman;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.filter.summary.SimulatedSums;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import dev.undercurrent.filters.internal.model.linear.Structure;
import java.util.Arrays;
import java.util.List;

/**
 * The distribution of the sum of a {@link Structure}'s values up to some step, as {@link NormalSums} has it for a small state.
 *
 * @param cross the covariance of each hidden component with the sum
 */
@SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
record StructuralSums(SplitGaussian state, double mean, double variance, double[] cross) {
    /** Replaces the observed value in the reports by its sum, which is exact under normal noise and otherwise simulated. */
    static void forecast(Model model, Structure structure, SplitGaussian belief, Step step, List<Report> reports) {
        if (!structure.noise(step.ahead(1)).isNormal()) {
            simulate(model, belief.rooted(), step, reports);
            return;
        }
        Forecasts.walk(
                new StructuralSums(belief, 0, 0, new double[structure.size()]),
                step,
                reports,
                (before, next) -> before.after(structure, next),
                (future, last, report) -> PredictedValue.forecast(
                        List.of(PredictedValue.ofNormal(Report.normal(future.mean, Math.sqrt(future.variance)))),
                        report));
    }

    private StructuralSums after(Structure structure, Step step) {
        BlockTransition blocks = structure.blocks(step);
        SplitGaussian next = state.through(blocks);
        double[] readout = structure.readouts(step)[0];
        SplitGaussian.Sum signal = next.sum(readout);
        double[] moved = blocks.move(cross);
        double added = 2 * Sums.dot(readout, moved)
                + structure
                        .noise(step)
                        .predicted(signal.mean(), signal.variance())
                        .variance();
        Kernels.addScaled(next.covariances(signal), 1, moved);
        return new StructuralSums(next, mean + signal.mean(), Math.max(0, variance + added), moved);
    }

    /** The hidden components are the last columns of a simulated state, and a step fills in the others from them. */
    private static void simulate(Model model, RootGaussian belief, Step step, List<Report> reports) {
        SimulatedSums.from(model, step, reports, (random, states) -> {
            double[][] standard = new double[belief.root().numCols][states[0].length];
            Arrays.stream(standard).forEach(random::normals);
            int first = states.length - belief.size();
            for (int c = 0; c < belief.size(); c++) {
                Matrices.applyRow(belief.root(), c, standard, belief.mean().get(c), states[first + c]);
            }
        });
    }
}
