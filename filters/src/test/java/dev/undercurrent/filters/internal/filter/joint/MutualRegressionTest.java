package dev.undercurrent.filters.internal.filter.joint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Matrices;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MutualRegressionTest {
    /** Against the textbook's conditional normal, from a dense inverse, with and without missing values. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void eachValueIsPredictedByItsConditionalDistribution(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = 5;
        MutualRegression regression = new MutualRegression(size, 1e-4);
        double[] y = new double[size];
        for (int t = 0; t < 4000; t++) {
            double common = random.nextGaussian();
            Arrays.setAll(y, i -> Math.pow(10, i - 2) * (3 + common + 0.5 * random.nextGaussian()));
            regression.moments.add(y, new double[size], 1);
        }
        regression.invert(any -> 0);
        for (int missing = 0; missing < 3; missing++) {
            regression.condition(y);
            DMatrixRMaj covariance = new DMatrixRMaj(size, size);
            IntStream.range(0, size * size)
                    .forEach(at -> covariance.set(at, regression.moments.covariance(at / size, at % size)));
            for (int i = 0; i < size; i++) {
                int[] own = {i};
                int[] others = Arrays.stream(Matrices.present(y))
                        .filter(j -> j != own[0])
                        .toArray();
                DMatrixRMaj slopes = new Covariance(Matrices.select(covariance, others, others))
                        .divide(Matrices.select(covariance, own, others));
                DMatrixRMaj deviations =
                        Matrices.minus(Matrices.column(y, others), Matrices.column(regression.moments.mean, others));
                double variance = covariance.get(i, i)
                        - Matrices.times(slopes, Matrices.select(covariance, others, own))
                                .get(0);
                assertThat(regression.predicted[i])
                        .isCloseTo(
                                regression.moments.mean[i]
                                        + Matrices.times(slopes, deviations).get(0),
                                within(1e-6 * Math.sqrt(variance)));
                assertThat(regression.variance[i]).isCloseTo(variance, within(1e-6 * variance));
            }
            y[random.nextInt(size)] = Double.NaN;
        }
    }
}
