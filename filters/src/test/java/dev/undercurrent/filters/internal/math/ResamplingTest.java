package dev.undercurrent.filters.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.util.MathArrays;

/** Resampling and summaries on arbitrary weights. */
class ResamplingTest {
    /** Uneven weights, with zeros among them. */
    private static double[] weights(int size, SplittableRandom random) {
        double[] weights =
                random.doubles(size).map(u -> u < 0.3 ? 0 : Math.pow(u, 8)).toArray();
        weights[random.nextInt(size)] += 0.01;
        return MathArrays.normalizeArray(weights, 1);
    }

    @Property(tries = 200, seed = "1")
    void everySchemeIsUnbiasedAndNeverPicksAWeightlessParticle(
            @ForAll Resampling scheme,
            @ForAll @IntRange(min = 1, max = 12) int size,
            @ForAll @IntRange(min = 1, max = 20) int children,
            @ForAll long seed) {
        double[] weights = weights(size, new SplittableRandom(seed));
        Rng random = new Rng(seed);
        int[] parents = new int[children];
        int[] counts = new int[size];
        int repeats = 2000;
        for (int repeat = 0; repeat < repeats; repeat++) {
            scheme.draw(weights, random, parents);
            Arrays.stream(parents).forEach(parent -> counts[parent]++);
        }
        for (int i = 0; i < size; i++) {
            // No scheme varies more than the multinomial, and five of its standard deviations cover 1,300 comparisons.
            double expected = weights[i] * children * repeats;
            assertThat((double) counts[i])
                    .isCloseTo(expected, within(weights[i] == 0 ? 0 : 5 * Math.sqrt(expected) + 2));
        }
    }

    @Property(tries = 200, seed = "2")
    void systematicGivesEachParticleItsExpectedChildrenRounded(
            @ForAll @IntRange(min = 1, max = 300) int size, @ForAll long seed) {
        double[] weights = weights(size, new SplittableRandom(seed));
        int[] parents = new int[size];
        Resampling.SYSTEMATIC.draw(weights, new Rng(seed), parents);
        double[] counts = new double[size];
        Arrays.stream(parents).forEach(parent -> counts[parent]++);
        assertThat(counts).containsExactly(MathArrays.scale(size, weights), within(1.0));
    }

    @Property(tries = 300, seed = "3")
    void theIntervalEqualsThatFromASort(
            @ForAll @IntRange(min = 1, max = 400) int size, @ForAll boolean tied, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] weights = weights(size, random);
        double[] x = random.doubles(size)
                .map(u -> tied ? Math.floor(4 * u) : Math.tan(Math.PI * (u - 0.5)))
                .toArray();
        Marginal found = Summaries.marginals(new double[][] {x}, 1, weights, true)[0];
        MathArrays.sortInPlace(x, weights);
        Arrays.parallelPrefix(weights, Double::sum);
        DoubleUnaryOperator quantile = level -> x[
                IntStream.range(0, size)
                        .filter(i -> weights[i] >= level)
                        .findFirst()
                        .orElseThrow()];
        assertThat(found.lower()).isCloseTo(quantile.applyAsDouble(0.025), within(1e-9));
        assertThat(found.upper()).isCloseTo(quantile.applyAsDouble(0.975), within(1e-9));
    }

    @Property(tries = 200, seed = "4")
    void picksByBinarySearchAreThoseOfAWalk(@ForAll @IntRange(min = 1, max = 300) int size, @ForAll long seed) {
        double[] weights = weights(size, new SplittableRandom(seed));
        int[] picks = new int[50];
        Resampling.pickEach(weights, new Rng(seed), picks);
        Rng random = new Rng(seed);
        for (int pick : picks) {
            assertThat(pick).isEqualTo(Resampling.pick(weights, random));
        }
    }
}
