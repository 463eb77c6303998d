package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.internal.math.Kernels;
import java.util.Arrays;

/** The forward–backward recursions of a discrete chain, scaled at each step. */
final class ForwardBackward {
    private ForwardBackward() {}

    /**
     * Replaces the density of each step with each pair of regimes by that pair's posterior probability.
     *
     * @param first the probability of each regime before the first step
     * @param pairs at i × regimes + j, a column with the density of each step and of j, given i
     */
    static void pairPosteriors(double[] first, double[][] pairs) {
        int regimes = first.length;
        int length = pairs[0].length;
        double[] forward = Arrays.copyOf(first, regimes * (length + 1));
        double[] scales = new double[length];
        for (int n = 0; n < length; n++) {
            int now = n * regimes;
            double total = 0;
            for (int j = 0; j < regimes; j++) {
                double sum = 0;
                for (int i = 0; i < regimes; i++) {
                    sum += forward[now + i] * pairs[i * regimes + j][n];
                }
                forward[now + regimes + j] = sum;
                total += sum;
            }
            scales[n] = 1 / total;
            for (int j = 0; j < regimes; j++) {
                forward[now + regimes + j] *= scales[n];
            }
        }
        double[] later = new double[regimes];
        double[] earlier = new double[regimes];
        Arrays.fill(later, 1);
        for (int n = length - 1; n >= 0; n--) {
            for (int i = 0; i < regimes; i++) {
                double sum = 0;
                for (int j = 0; j < regimes; j++) {
                    double onward = pairs[i * regimes + j][n] * later[j] * scales[n];
                    pairs[i * regimes + j][n] = forward[n * regimes + i] * onward;
                    sum += onward;
                }
                earlier[i] = sum;
            }
            Kernels.copy(earlier, later);
        }
    }
}
