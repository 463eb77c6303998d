package dev.undercurrent.filters.internal.filter.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.math.Kernels;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;

class NormalMixturesTest {
    @Test
    void theIntervalLeavesTheRightShareOnEachSide() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 5000; trial++) {
            int members = 1 + random.nextInt(6);
            double apart = Math.pow(10, random.nextDouble(-1, 1));
            double[] weights = random.doubles(members).map(u -> Math.pow(u, 4)).toArray();
            Kernels.affine(weights, 1 / Arrays.stream(weights).sum(), 0, weights);
            double[] means = random.doubles(members, -apart, apart).toArray();
            double[] variances = random.doubles(members, -4, 1)
                    .map(power -> Math.pow(10, power))
                    .toArray();
            Marginal marginal = NormalMixtures.marginal(weights, means, variances, true);

            double below = 0;
            double above = 0;
            for (int k = 0; k < members; k++) {
                below += weights[k] / 2 * Erf.erfc((means[k] - marginal.lower()) / Math.sqrt(2 * variances[k]));
                above += weights[k] / 2 * Erf.erfc((marginal.upper() - means[k]) / Math.sqrt(2 * variances[k]));
            }
            assertThat(new double[] {below, above}).containsExactly(new double[] {0.025, 0.025}, within(2e-7));
        }
    }
}
