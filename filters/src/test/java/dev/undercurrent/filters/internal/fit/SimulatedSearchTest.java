package dev.undercurrent.filters.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

/** The search on known functions, under the noise that a particle filter has: log-normal, unbiased, and new at every point. */
class SimulatedSearchTest {
    private static final int SEEDS = 20;

    private static SimulatedSearch.Outcome search(
            ToDoubleFunction<double[]> exact, double usualNoise, long seed, double... start) {
        SimulatedSearch search = new SimulatedSearch(
                (point, particles, own) -> {
                    double noise = usualNoise * Math.sqrt((double) Likelihood.USUAL_PARTICLES / particles);
                    double draw = new SplittableRandom(own + Arrays.hashCode(point)).nextGaussian();
                    return exact.applyAsDouble(point) + noise * draw - noise * noise / 2;
                },
                seed,
                () -> (iteration, value) -> {});
        return search.confirm(search.climb(start));
    }

    /** Its maximum is 0 at the origin, where the first number has a standard error of 0.2, and the second follows it closely. */
    private static double ridge(double[] x) {
        return -(Math.pow(x[0] / 0.2, 2) + Math.pow((x[1] - x[0]) / 0.05, 2) + Math.pow(x[2] / 0.1, 2)) / 2;
    }

    @Test
    void everySeedReachesTheTopOfANoisyRidgeAndReportsHonestErrors() {
        double squares = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            SimulatedSearch.Outcome outcome = search(SimulatedSearchTest::ridge, 1.5, seed, -1, -0.7, 1);
            double reached = ridge(outcome.result().point());

            assertThat(outcome.doubt()).isEmpty();
            assertThat(reached).isGreaterThan(-0.5);
            assertThat(outcome.result().spread().getRowVector(0).getNorm()).isBetween(0.1, 0.4);
            squares += Math.pow(
                    (outcome.height().value() - reached) / outcome.height().error(), 2);
        }
        // These are the 0.1% and 99.9% points of the mean of 20 squares of Student's t with 7 degrees of freedom,
        // roughly.
        assertThat(squares / SEEDS).isBetween(0.3, 4.5);
    }

    @Test
    void aClimbComesBackFromWhereTheNoiseIsAThousandTimesGreater() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Maximizer maximizer = new Maximizer(
                    own -> x -> {
                        double depth = Math.pow(x[0] / 0.003, 2) / 2;
                        return -depth
                                + (1 + depth / 10) * new SplittableRandom(own + Arrays.hashCode(x)).nextGaussian();
                    },
                    4,
                    new Maximizer.Noise(1, 1));
            Maximizer.Result narrow = new Maximizer.Result(
                    new double[1], 0, MatrixUtils.createRealDiagonalMatrix(new double[] {0.003}), List.of(), true);

            assertThat(maximizer.from(new double[] {0.3 + 0.01 * seed}, narrow, (iteration, value) -> {})
                            .point()[0])
                    .isCloseTo(0, within(0.01));
        }
    }

    @Test
    void aFurtherStartLeavesALowerPeak() {
        ToDoubleFunction<double[]> peaks = x -> Math.max(-10 - 50 * x[0] * x[0], -50 * Math.pow(x[0] - 1, 2));
        for (int seed = 0; seed < SEEDS; seed++) {
            assertThat(search(peaks, 0.5, seed, 0).result().point()[0]).isCloseTo(1, within(0.1));
        }
    }

    @Test
    void equalPeaksFarApartGiveNoIntervals() {
        ToDoubleFunction<double[]> peaks = x -> -200 * Math.pow(Math.abs(x[0]) - 0.5, 2);

        assertThat(search(peaks, 0.5, 1, 0.4).doubt().orElseThrow()).contains("the climbs disagree", "far apart");
    }

    @Test
    void endsOfManyHeightsGiveNoIntervals() {
        ToDoubleFunction<double[]> stairs = x -> 10 * Math.rint(x[0]) - 200 * Math.pow(x[0] - Math.rint(x[0]), 2);

        assertThat(IntStream.range(0, SEEDS)
                        .mapToObj(seed -> search(stairs, 0.1, seed, 0).doubt()))
                .allMatch(doubt -> doubt.orElse("").contains("may be a higher maximum"));
    }

    @Test
    void tooMuchNoiseGivesNoIntervals() {
        assertThat(search(SimulatedSearchTest::ridge, 40, 1, 0, 0, 0).doubt().orElseThrow())
                .contains("from seed to seed");
    }
}
