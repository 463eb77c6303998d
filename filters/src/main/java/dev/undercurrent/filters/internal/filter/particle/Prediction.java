package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Calibration;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.ExactPrediction;
import dev.undercurrent.filters.internal.model.Model;
import java.util.Arrays;
import java.util.Optional;

/**
 * Measures how well a particle filter predicted an observation. For each observed value it finds the probability of a value that low
 * under the particles' one-step prediction (the PIT value). Outliers, lost tracks and surprise are all judged by its tail.
 *
 * <p>A series reuses one instance for all its steps, to spare allocations.
 */
final class Prediction implements Calibration.Scores {
    /** So many particles hardly ever put a value this far inside if it is outside the 95% interval, unless their weights are very uneven. */
    private static final int FEW = 64;

    private static final double ORDINARY_TAIL = 0.1;
    private static final double MOST_UNEVEN = 2.5;

    private final Rng random = new Rng(0);
    private final Move move;

    /** The predicted states, or the transition's conditionals if the model has an exact prediction. */
    private double[][] predicted = {};

    Prediction(Move move) {
        this.move = move;
    }

    /** Places the step's observation within the prediction. */
    void calibrate(Report report) {
        Model model = move.model();
        if (!Calibration.wanted(model, report)) {
            return;
        }
        try (Scratch scratch = Scratch.open(move.from().size())) {
            random.reseed(move.step().seed(), Rng.Purpose.PREDICTION);
            boolean equal = false;
            if (model.has(Capability.EXACT_PREDICTION)) {
                predicted = move.conditionals();
            } else if (move.drawnFromTransition()) {
                predicted = move.to().states();
                equal = move.parents() != null;
            } else {
                predicted = scratch.columns(move.conditionals().length);
                move.transition().draw(move.conditionals(), random, predicted);
            }
            if (!report.detail.pit() && isOrdinary(equal, report)) {
                return;
            }
            double[] weights = equal ? scratch.column() : move.from().weights();
            if (equal) {
                Arrays.fill(weights, 1.0 / weights.length);
            }
            Calibration.place(model, this, weights, move.step().observed(), random, report);
        }
    }

    /** Whether a few of the particles show that the observation lies well within the prediction. If so, their PIT values stand. */
    private boolean isOrdinary(boolean equallyWeighted, Report report) {
        double[] logWeights = move.from().logWeights();
        if (logWeights.length < 4 * FEW) {
            return false;
        }
        double[][] all = predicted;
        try (Scratch few = Scratch.open(FEW)) {
            int[] rows = few.indices();
            Arrays.setAll(rows, k -> k * (logWeights.length / FEW));
            double[] shares = few.zeros();
            if (!equallyWeighted) {
                Kernels.gather(logWeights, rows, shares);
            }
            Elementary.normalize(shares, shares);
            if (!(Sums.sumOfSquares(shares) * FEW < MOST_UNEVEN)) {
                return false;
            }
            predicted = few.gathered(all, rows);
            Calibration.place(move.model(), this, shares, move.step().observed(), random, report);
        } finally {
            predicted = all;
        }
        boolean ordinary = report.tail > ORDINARY_TAIL;
        report.tail = ordinary ? report.tail : 1;
        return ordinary;
    }

    @Override
    public void of(int component, double value, double[] out) {
        Optional<ExactPrediction> exact = move.model().find(Capability.EXACT_PREDICTION);
        if (exact.isPresent()) {
            exact.get().normalScores(move.step(), move.transition(), predicted, component, value, out);
        } else {
            move.emission().normalScores(predicted, component, value, out);
        }
    }
}
