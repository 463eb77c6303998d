package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Guide;
import dev.undercurrent.filters.internal.model.Model;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Places an observation within a particle filter's one-step prediction. */
final class Calibration {
    /** Above this, one minus the lower tail has lost digits that an outlier gate needs. */
    private static final double NEARLY_ONE = 0.999;

    private final Emission emission;
    private final Guide.@Nullable Exact exact;
    private final Rng random = new Rng(0);

    Calibration(Model model) {
        emission = model.emission();
        exact = model.guide().orElse(null) instanceof Guide.Exact guide ? guide : null;
    }

    /** {@code blind} says that the move ignored the observation, so that its children are draws from the prediction. */
    void measure(Move move, boolean blind, double[] y, Report report) {
        if (!report.full) {
            return;
        }
        try (Scratch scratch = Scratch.open(move.from().size())) {
            random.reseed(move.step().seed(), Rng.Purpose.PREDICTION);
            double[] weights = move.from().weights();
            double[][] predicted = move.law();
            if (exact == null && blind) {
                predicted = move.to().states();
                if (move.parents() != null) {
                    weights = scratch.column();
                    Arrays.fill(weights, 1.0 / weights.length);
                }
            } else if (exact == null) {
                predicted = scratch.columns(predicted.length);
                move.transition().draw(move.law(), random, predicted);
            }
            report.expect(y);
            for (int c = 0; c < y.length; c++) {
                if (Double.isNaN(y[c])) {
                    continue;
                }
                double atMost = tail(move, predicted, weights, c, y[c], 1);
                double justBelow = emission.discrete() ? y[c] - 1 : y[c];
                double below = emission.discrete() ? tail(move, predicted, weights, c, justBelow, 1) : atMost;
                double atLeast = below < NEARLY_ONE ? 1 - below : tail(move, predicted, weights, c, justBelow, -1);
                // A count takes a uniform share of its own probability, which makes the PIT uniform.
                report.calibrate(c, below + random.uniform() * (atMost - below), Math.min(atMost, atLeast));
            }
        }
    }

    /** P(Y ≤ value) if {@code side} is 1, and P(Y &gt; value) if it is −1. */
    private double tail(Move move, double[][] predicted, double[] weights, int component, double value, int side) {
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[] scores = scratch.column();
            if (exact != null) {
                exact.normalScores(move.transition(), predicted, component, value, scores);
            } else {
                emission.normalScores(predicted, component, value, scores);
            }
            if (side < 0) {
                Kernels.affine(scores, -1, 0, scores);
            }
            Normal.cdf(scores);
            return Kernels.dot(weights, scores);
        }
    }
}
