package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;
import java.util.List;

/**
 * The Monte Carlo variance of a fixed-lag smoothed mean: the quantity of Petetin's Algorithm 3.3.
 *
 * <p>It is minus the expected product of the centred states that two backward paths pass through at the smoothed step,
 * given that the paths never meet. The algorithm as printed carries two N × N matrices forward for each step in the
 * window. Here the pairs are followed back through the window instead, by the smoother's own draws, so one stored
 * matrix does, and the noise of those draws is counted too.
 */
public final class SmoothedVariance {
    private final int size;

    /** 𝒯⁰ at the oldest step of the window. */
    private final PairMatrix apart;

    public SmoothedVariance(int size) {
        this.size = size;
        apart = new PairMatrix(size);
    }

    /** Moves the oldest step on, across a resampling with these backward draws. */
    public void passResampling(int[][] draws) {
        apart.advance(draws);
        apart.rescale();
    }

    /**
     * Adds the error to each of {@code marginals}.
     *
     * @param window the backward draws of each step, newest first
     * @param oldest the particles that the marginals describe, under {@code oldestWeights}
     */
    public void describe(
            double[] weights, List<int[][]> window, double[][] oldest, double[] oldestWeights, Marginal[] marginals) {
        PairMatrix pairs = new PairMatrix(size);
        pairs.setOuter(weights);
        window.forEach(pairs::retreat);
        pairs.multiply(apart);
        double[] centred = new double[size];
        Arrays.fill(centred, 1);
        double total = pairs.form(centred);
        for (int c = 0; c < marginals.length; c++) {
            Kernels.affine(oldest[c], 1, -marginals[c].mean(), centred);
            double variance = -pairs.form(centred) / total;
            Kernels.multiply(oldestWeights, centred, centred);
            marginals[c] = Report.withVariance(
                    marginals[c], variance > 0 && total > 0 ? variance : Sums.sumOfSquares(centred));
        }
    }

    public void write(StateWriter out) {
        apart.write(out);
    }

    public void read(StateReader in) {
        apart.read(in);
    }
}
