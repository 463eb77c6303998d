package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Support;
import java.util.Optional;

/** Places an observation within its one-step prediction, which gives its PIT values and its tail probability. */
public final class Calibration {
    /** The normal scores of a value under each member of a mixture, as {@link Emission#normalScores} gives them. */
    @FunctionalInterface
    public interface Scores {
        void of(int component, double value, double[] out);
    }

    /** Above this, one minus the lower tail has lost digits that an outlier gate needs. */
    private static final double NEARLY_ONE = 0.999;

    private Calibration() {}

    /** Whether the report asks for PIT values, and the model can give them. */
    public static boolean wanted(Model model, Report report) {
        return report.full && model.has(Capability.GENERATIVE);
    }

    /** For a prediction that a filter holds as weighted states, such as the nodes of a quadrature. */
    public static void measure(Model model, Step step, double[][] predicted, double[] weights, Report report) {
        if (wanted(model, report)) {
            Rng random = new Rng(step.seed(), Rng.Purpose.PREDICTION);
            Emission emission = model.emission(step);
            Scores scores = (component, value, out) -> emission.normalScores(predicted, component, value, out);
            place(model, scores, weights, step.observed(), random, report);
        }
    }

    /** For a prediction that is any mixture. */
    public static void place(Model model, Scores scores, double[] weights, double[] y, Rng random, Report report) {
        report.expect(y);
        for (int c = 0; c < y.length; c++) {
            if (!Double.isNaN(y[c])) {
                int component = c;
                Optional<Support> support = model.support(c);
                boolean discrete = support.isPresent() && support.get().discrete();
                PredictedValue.Law law = (value, side) -> tail(scores, weights, component, value, side);
                place(law, discrete, c, y[c], random, report);
            }
        }
    }

    static void place(PredictedValue.Law law, boolean discrete, int component, double y, Rng random, Report report) {
        double atMost = law.tail(y, 1);
        double justBelow = discrete ? y - 1 : y;
        double below = discrete ? law.tail(justBelow, 1) : atMost;
        double atLeast = below < NEARLY_ONE ? 1 - below : law.tail(justBelow, -1);
        // A count takes a uniform share of its own probability, which makes the PIT uniform.
        report.calibrate(component, below + random.uniform() * (atMost - below), Math.min(atMost, atLeast));
    }

    /** P(Y ≤ value) if {@code side} is 1, and P(Y &gt; value) if it is −1. */
    static double tail(Scores scores, double[] weights, int component, double value, int side) {
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[] z = scratch.column();
            scores.of(component, value, z);
            if (side < 0) {
                Kernels.affine(z, -1, 0, z);
            }
            return Normal.averageCdf(z, weights);
        }
    }
}
