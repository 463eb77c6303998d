package dev.undercurrent.filters.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The hot path's own functions against the library's. */
class KernelsTest {
    private static double[] spread(double low, double high) {
        return IntStream.rangeClosed(0, 2000)
                .mapToDouble(i -> low + (high - low) * i / 2000)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"100, 1e-12", "700, 1e-7"})
    void expKeepsItsStatedAccuracy(double reach, double error) {
        double[] x = spread(-reach, reach);
        double[] out = new double[x.length];
        Elementary.exp(x, 1, 0, out);
        for (int i = 0; i < x.length; i++) {
            assertThat(out[i] / StrictMath.exp(x[i])).isCloseTo(1, within(error));
            assertThat(Elementary.exp(x[i]) / StrictMath.exp(x[i])).isCloseTo(1, within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource({"10, 1e-9", "40, 1e-6"})
    void quickExpKeepsItsStatedAccuracy(double reach, double error) {
        double[] x = spread(-reach, reach);
        double[] out = new double[x.length];
        Elementary.quickExp(x, 1, 0, out);
        for (int i = 0; i < x.length; i++) {
            assertThat(out[i] / StrictMath.exp(x[i])).isCloseTo(1, within(error));
        }
    }

    @Test
    void quickExpRisesFromAboveZeroToBelowInfinity() {
        double[] x = spread(-800, 800);
        Elementary.quickExp(x, 1, 0, x);
        assertThat(x).isSorted();
        assertThat(x[0]).isBetween(Double.MIN_NORMAL, 1e-300);
        assertThat(x[x.length - 1]).isBetween(1e300, Double.MAX_VALUE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 63, 64, 255, 256, 257, 1000, 4099})
    void sumsMatchExactArithmetic(int length) {
        SplittableRandom random = new SplittableRandom(length);
        // Whole numbers add up exactly in any order. The repeats reach the compiled loops.
        for (int repeat = 0; repeat < 1 + 2_000_000 / (length + 500); repeat++) {
            double[] x = random.ints(length, -999, 1000).asDoubleStream().toArray();
            double[] y = random.ints(length, 0, 1000).asDoubleStream().toArray();
            double[] expected = new double[4];
            for (int i = 0; i < length; i++) {
                expected[0] += x[i];
                expected[1] += x[i] * y[i];
                expected[2] += y[i] * (x[i] - 7);
                expected[3] += y[i] * (x[i] - 7) * (x[i] - 7);
            }
            assertThat(new double[] {Sums.sum(x), Sums.dot(x, y), Sums.firstMoment(y, x, 7), Sums.secondMoment(y, x, 7)
                    })
                    .containsExactly(expected, within(0.0));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, -2, 30, -1e3, 1e4, -1e200, Double.POSITIVE_INFINITY})
    void anAverageOfDistributionFunctionsTakesAnyScore(double extra) {
        for (double score : spread(-9, 9)) {
            double exact = 0.375 * Erf.erfc(-score / Math.sqrt(2)) + 0.125 * Erf.erfc(-extra / Math.sqrt(2));
            assertThat(Normal.averageCdf(new double[] {score, extra}, new double[] {0.75, 0.25}))
                    .isCloseTo(exact, within(Math.min(2e-7, 2e-4 * exact)));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 31, 32, 511, 512, 513, 1000, 5000})
    void aColumnOfNormalsIsTheSameAsSingleDraws(int length) {
        Rng together = new Rng(length);
        Rng singly = new Rng(length);
        double[] column = new double[length];
        for (int repeat = 0; repeat < 300; repeat++) {
            together.normals(column);
            assertThat(column)
                    .isEqualTo(
                            DoubleStream.generate(singly::normal).limit(length).toArray());
        }
    }

    @Test
    void expGivesNeitherZeroNorInfinity() {
        assertThat(Elementary.exp(Double.NEGATIVE_INFINITY)).isPositive();
        assertThat(Elementary.exp(1e300)).isFinite();
    }

    @Test
    void logIsGoodToAFewUlp() {
        for (double exponent : DoubleStream.concat(Arrays.stream(spread(-700, 700)), Arrays.stream(spread(-1, 1)))
                .toArray()) {
            double x = StrictMath.exp(exponent);
            assertThat(Elementary.log(x)).isCloseTo(StrictMath.log(x), within(3 * Math.ulp(exponent)));
        }
    }

    @Test
    void atan2IsRightAllRoundTheCircle() {
        double[] angles = spread(-Math.PI, Math.PI);
        double[] y = Arrays.stream(angles).map(angle -> 7 * Math.sin(angle)).toArray();
        Elementary.atan2(
                y, Arrays.stream(angles).map(angle -> 7 * Math.cos(angle)).toArray());
        assertThat(y).containsExactly(angles, within(1e-10));
    }

    @Test
    void normalTailsKeepTheirRelativeAccuracy() {
        double[] z = spread(-30, 8);
        double[] cdf = z.clone();
        Normal.cdf(cdf);
        for (int i = 0; i < z.length; i++) {
            double exact = 0.5 * Erf.erfc(-z[i] / Math.sqrt(2));
            assertThat(cdf[i] / exact).isCloseTo(1, within(1e-8));
            assertThat(Normal.cdf(z[i]) / exact).isCloseTo(1, within(1e-8));
            if (z[i] < 4) {
                assertThat(Normal.quantile(exact)).isCloseTo(z[i], within(1e-7));
            }
        }
    }

    @Test
    void normalDrawsFitTheirDistributionOutToTheTails() {
        double[] edges =
                IntStream.rangeClosed(-45, 45).mapToDouble(i -> i / 10.0).toArray();
        long[] counts = new long[edges.length + 1];
        Rng random = new Rng(1);
        double[] draws = new double[1000];
        int total = 20_000_000;
        double serial = 0;
        for (int block = 0; block < total / draws.length; block++) {
            random.reseed(Rng.combine(1, block), Rng.Purpose.FILTER);
            random.normals(draws);
            for (int i = 0; i < draws.length; i++) {
                counts[(int) Math.max(0, Math.min(Math.floor(draws[i] * 10) + 46, edges.length))]++;
                serial += i > 0 ? draws[i] * draws[i - 1] : 0;
            }
        }
        NormalDistribution normal = new NormalDistribution();
        double chiSquare = 0;
        for (int bin = 0; bin < counts.length; bin++) {
            double expected = total
                    * ((bin == edges.length ? 1 : normal.cumulativeProbability(edges[bin]))
                            - (bin == 0 ? 0 : normal.cumulativeProbability(edges[bin - 1])));
            chiSquare += Math.pow((double) counts[bin] - expected, 2) / expected;
        }
        assertThat(chiSquare).isLessThan(new ChiSquaredDistribution(edges.length).inverseCumulativeProbability(0.999));
        assertThat(serial / Math.sqrt(total)).isBetween(-3.3, 3.3);
    }
}
