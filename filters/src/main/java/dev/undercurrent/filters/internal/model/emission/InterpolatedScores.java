package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import java.util.function.DoubleUnaryOperator;

/** Normal scores for an emission whose distribution function is too slow to evaluate for every particle. */
public final class InterpolatedScores {
    private static final int INTERVALS = 32;

    private InterpolatedScores() {}

    /**
     * Interpolates between exact scores across the range of {@code x}. Scores, unlike probabilities, are nearly linear
     * in the state, so few nodes do.
     *
     * @param lower P(Y ≤ value) given the state
     * @param upper its complement, computed directly
     */
    public static void fill(double[] x, DoubleUnaryOperator lower, DoubleUnaryOperator upper, double[] out) {
        Kernels.affine(x, -1, 0, out);
        double low = -Kernels.max(out);
        double width = Math.max(Kernels.max(x) - low, 1e-9) / INTERVALS;
        double[] scores = new double[INTERVALS + 2];
        for (int node = 0; node < scores.length; node++) {
            double at = Math.max(-Elementary.EXP_LIMIT, Math.min(low + node * width, Elementary.EXP_LIMIT));
            double p = lower.applyAsDouble(at);
            scores[node] = p < 0.999 ? Normal.quantile(p) : -Normal.quantile(upper.applyAsDouble(at));
        }
        for (int i = 0; i < x.length; i++) {
            double position = (x[i] - low) / width;
            int node = Math.min((int) position, INTERVALS);
            out[i] = scores[node] + (position - node) * (scores[node + 1] - scores[node]);
        }
    }
}
