package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Guide;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Places an observation within a one-step prediction that is given as weighted states. */
public final class Calibration {
    /** Above this, one minus the lower tail has lost digits that an outlier gate needs. */
    private static final double NEARLY_ONE = 0.999;

    private final Rng random = new Rng(0);

    /** Set while the states are a transition's law, whose noise the guide integrates out. */
    private Guide.@Nullable Exact exact;

    private @Nullable Transition transition;

    void measure(Model model, Move move, double[] y, Report report) {
        if (!report.full || !model.emission().generative()) {
            return;
        }
        try (Scratch scratch = Scratch.open(move.from().size())) {
            random.reseed(move.step().seed(), Rng.Purpose.PREDICTION);
            exact = model.guide().orElse(null) instanceof Guide.Exact guide ? guide : null;
            transition = move.transition();
            double[] weights = move.from().weights();
            double[][] predicted = move.law();
            if (exact == null && move.blind()) {
                predicted = move.to().states();
                if (move.parents() != null) {
                    weights = scratch.column();
                    Arrays.fill(weights, 1.0 / weights.length);
                }
            } else if (exact == null) {
                predicted = scratch.columns(predicted.length);
                move.transition().draw(move.law(), random, predicted);
            }
            place(model.emission(), predicted, weights, y, report);
        }
    }

    /** For a prediction that a filter has as states of its own, such as the nodes of a quadrature. */
    public void measure(
            Emission emission, double[][] predicted, double[] weights, Step step, double[] y, Report report) {
        if (report.full && emission.generative()) {
            random.reseed(step.seed(), Rng.Purpose.PREDICTION);
            exact = null;
            place(emission, predicted, weights, y, report);
        }
    }

    private void place(Emission emission, double[][] predicted, double[] weights, double[] y, Report report) {
        report.expect(y);
        for (int c = 0; c < y.length; c++) {
            if (!Double.isNaN(y[c])) {
                double atMost = tail(emission, predicted, weights, c, y[c], 1);
                double justBelow = emission.discrete() ? y[c] - 1 : y[c];
                double below = emission.discrete() ? tail(emission, predicted, weights, c, justBelow, 1) : atMost;
                double atLeast = below < NEARLY_ONE ? 1 - below : tail(emission, predicted, weights, c, justBelow, -1);
                // A count takes a uniform share of its own probability, which makes the PIT uniform.
                report.calibrate(c, below + random.uniform() * (atMost - below), Math.min(atMost, atLeast));
            }
        }
    }

    /** P(Y ≤ value) if {@code side} is 1, and P(Y &gt; value) if it is −1. */
    private double tail(
            Emission emission, double[][] predicted, double[] weights, int component, double value, int side) {
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[] scores = scratch.column();
            if (exact != null && transition != null) {
                exact.normalScores(transition, predicted, component, value, scores);
            } else {
                emission.normalScores(predicted, component, value, scores);
            }
            if (side < 0) {
                Kernels.affine(scores, -1, 0, scores);
            }
            return Normal.averageCdf(scores, weights);
        }
    }
}
