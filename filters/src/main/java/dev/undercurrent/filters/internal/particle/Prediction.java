package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.ExactPrediction;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.summary.Calibration;
import java.util.Arrays;
import java.util.Optional;

/** A particle filter's one-step prediction of the observation. One serves all of a series' steps, to spare allocations. */
final class Prediction implements Calibration.Scores {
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
            double[] weights = move.from().weights();
            if (model.has(Capability.EXACT_PREDICTION)) {
                predicted = move.conditionals();
            } else if (move.drawnFromTransition()) {
                predicted = move.to().states();
                if (move.parents() != null) {
                    weights = scratch.column();
                    Arrays.fill(weights, 1.0 / weights.length);
                }
            } else {
                predicted = scratch.columns(move.conditionals().length);
                move.transition().draw(move.conditionals(), random, predicted);
            }
            Calibration.place(model, this, weights, move.step().observed(), random, report);
        }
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
