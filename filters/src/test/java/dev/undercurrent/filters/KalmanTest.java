package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Kalman filter against the posterior of the whole path, from one dense system that shares no code with it. */
class KalmanTest {
    private static final double LEVEL_SD = 0.3;
    private static final double SLOPE_SD = 0.1;
    private static final double NOISE_SD = 0.7;
    private static final String TREND =
            "model: {type: local-trend, processSd: 0.3, slopeSd: 0.1, noiseSd: 0.7, initialMean: 0, initialSd: 2, initialSlopeSd: 0.5}";

    /** The covariance of the level at two steps, summed shock by shock. */
    private static double levelCovariance(int s, int t) {
        double covariance = 4 + 0.25 * s * t;
        for (int shock = 1; shock <= Math.min(s, t); shock++) {
            covariance += LEVEL_SD * LEVEL_SD + SLOPE_SD * SLOPE_SD * (s - shock) * (t - shock);
        }
        return covariance;
    }

    /** The level's posterior mean and variance at one step, and the log-likelihood, given values at some steps. */
    private static double[] exact(int at, int[] steps, double[] values) {
        int n = steps.length;
        RealMatrix joint = MatrixUtils.createRealMatrix(n, n);
        double[] cross = new double[n];
        for (int i = 0; i < n; i++) {
            cross[i] = levelCovariance(at, steps[i]);
            for (int j = 0; j < n; j++) {
                joint.setEntry(i, j, levelCovariance(steps[i], steps[j]) + (i == j ? NOISE_SD * NOISE_SD : 0));
            }
        }
        LUDecomposition lu = new LUDecomposition(joint);
        RealMatrix inverse = lu.getSolver().getInverse();
        return new double[] {
            MathArrays.linearCombination(cross, inverse.operate(values)),
            levelCovariance(at, at) - MathArrays.linearCombination(cross, inverse.operate(cross)),
            -0.5
                    * (MathArrays.linearCombination(values, inverse.operate(values))
                            + Math.log(lu.getDeterminant())
                            + n * Math.log(2 * Math.PI))
        };
    }

    @Test
    void filtersAndSmoothsExactlyAcrossGaps() {
        int[] steps = {0, 1, 2, 5, 5, 6, 16, 17};
        double[] values = {0.4, 1.1, 0.9, 3.0, 2.2, 3.5, 9.9, 10.1};
        List<Tick> ticks = IntStream.range(0, steps.length)
                .mapToObj(i -> Tick.of(values[i]).at(Instant.ofEpochSecond(60L * steps[i])))
                .toList();
        Estimate last = Runs.last(Runs.feed(
                new Series("a", Runs.rule(TREND, "filter: kalman, interval: 1m, smoothing: {lag: 5}")), ticks));

        double[] now = exact(17, steps, values);
        assertThat(Runs.first(last).mean()).isCloseTo(now[0], within(1e-9));
        assertThat(Runs.first(last).sd()).isCloseTo(Math.sqrt(now[1]), within(1e-9));
        assertThat(Runs.first(last).upper()).isCloseTo(now[0] + 1.959964 * Math.sqrt(now[1]), within(1e-6));
        assertThat(last.logLikelihood()).isCloseTo(now[2], within(1e-9));
        double[] then = exact(2, steps, values);
        assertThat(Runs.firstSmoothed(last).mean()).isCloseTo(then[0], within(1e-9));
        assertThat(Runs.firstSmoothed(last).sd()).isCloseTo(Math.sqrt(then[1]), within(1e-9));
        assertThat(last.smoothed().orElseThrow().step()).isEqualTo(2);
        assertThat(last.smoothed().orElseThrow().time()).contains(Instant.ofEpochSecond(120));
    }

    @Test
    void theComponentsThatArePresentStillCount() {
        String two =
                "model: {type: linear-gaussian, transition: 0.9, processCovariance: 0.25, observation: [[3], [1]], noiseCovariance: [[2, 0.5], [0.5, 1]]}";
        Estimate partial = Runs.last(Runs.run(
                Runs.rule(two, "filter: kalman"), List.of(new double[] {Double.NaN, 1}, new double[] {Double.NaN, 2})));
        Estimate alone = Runs.last(Runs.run(Runs.rule(Examples.SCALAR, "filter: kalman"), Runs.scalars(1, 2)));
        assertThat(partial.state()).isEqualTo(alone.state());
        assertThat(partial.logLikelihood()).isEqualTo(alone.logLikelihood());
        assertThat(partial.pit()[0]).isNaN();
        assertThat(partial.pit()[1]).isEqualTo(alone.pit()[0]);
    }

    @Test
    void aStableModelStartsFromItsStationaryLaw() {
        Estimate prior = Runs.run(Runs.rule(Examples.SCALAR, "filter: kalman"), Runs.scalars(Double.NaN))
                .get(0);
        assertThat(Runs.first(prior).sd()).isCloseTo(Math.sqrt(0.25 / (1 - 0.81)), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"kalman", "sir", "apf"})
    void aLevelNearABillionKeepsItsThousandths(String filter) {
        String model = "model: {type: local-level, processSd: 0.001, noiseSd: 0.001}";
        List<double[]> small = Runs.simulate(model, 200, 1).values();
        List<Estimate> exact = Runs.run(Runs.rule(model, "filter: kalman"), small);
        List<Estimate> large = Runs.run(
                Runs.rule(model, "filter: " + filter),
                small.stream().map(y -> new double[] {1e9 + y[0]}).toList());
        double limit = filter.equals("kalman") ? 1e-6 : 1e-4;
        assertThat(Runs.rms(
                        200,
                        t -> Runs.first(large.get(t)).mean()
                                - 1e9
                                - Runs.first(exact.get(t)).mean()))
                .isLessThan(limit);
        assertThat(Runs.rms(
                        200,
                        t -> Runs.first(large.get(t)).sd()
                                - Runs.first(exact.get(t)).sd()))
                .isLessThan(limit);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kalman", "sir", "apf"})
    void aSingularProcessCovarianceGivesTheAnswerOfTheSmallerModel(String filter) {
        String twins =
                "model: {type: linear-gaussian, transition: [[0.9, 0], [0, 0.9]], processCovariance: [[0.25, 0.25], [0.25, 0.25]], observation: [0.5, 0.5], noiseCovariance: 1}";
        List<double[]> values = Runs.simulate(Examples.SCALAR, 60, 1).values();
        List<Estimate> exact = Runs.run(Runs.rule(Examples.SCALAR, "filter: kalman, smoothing: {lag: 2}"), values);
        List<Estimate> found = Runs.run(Runs.rule(twins, "smoothing: {lag: 2}, filter: " + filter), values);
        double limit = filter.equals("kalman") ? 1e-9 : 0.06;
        assertThat(Runs.rms(
                        60,
                        t -> found.get(t).state().get("x1").mean()
                                - Runs.first(exact.get(t)).mean()))
                .isLessThan(limit);
        assertThat(Runs.rms(
                        58,
                        t -> Runs.firstSmoothed(found.get(t + 2)).mean()
                                - Runs.firstSmoothed(exact.get(t + 2)).mean()))
                .isLessThan(limit);
    }

    /** With no process noise the smoothed line is the least-squares one, whose variances have a closed form. */
    @ParameterizedTest
    @CsvSource({"kalman, 1e7", "kalman, 1e12", "switching-kalman, 1e7"})
    void aWidePriorBesidePreciseReadingsKeepsItsDigits(String filter, String prior) {
        int n = 20;
        double noise = 3e-5;
        Rule rule = Runs.rule("filter: " + filter, """
model: {type: linear-gaussian, transition: [[1, 1], [0, 1]], processCovariance: [[0, 0], [0, 0]], observation: [[1, 0]],
noiseCovariance: 9e-10, initialMean: [0, 0], initialCovariance: [[%s, 0], [0, %s]]}""".formatted(prior, prior));
        List<Tick> ticks =
                IntStream.range(0, n).mapToObj(t -> Tick.of(48 + 1e-5 * t)).toList();

        List<Estimate> filtered = Runs.feed(new Series("a", rule), ticks);
        List<Estimate> smoothed = SmoothedSeries.of("a", rule, ticks).estimates();

        assertThat(filtered.get(1).state().get("x1").sd()).isCloseTo(noise * Math.sqrt(2), withinPercentage(0.01));
        for (int t = 0; t < n; t++) {
            double leverage = 1.0 / n + Math.pow(t - (n - 1) / 2.0, 2) * 12 / (n * (n * n - 1));
            assertThat(Runs.first(smoothed.get(t)).sd())
                    .as("step " + t)
                    .isCloseTo(noise * Math.sqrt(leverage), withinPercentage(0.1));
            assertThat(Runs.first(smoothed.get(t)).mean()).isCloseTo(48 + 1e-5 * t, within(1e-8));
        }
    }

    /** A lag makes a scalar model take the general filter. */
    @Test
    void theScalarFilterGivesTheBitsOfTheGeneralOne() {
        for (String model : List.of(
                Examples.LEVEL,
                Examples.SHARP,
                Examples.scalarLinear(-0.7, 0.3, 2)
                        .replace("observation: 1", "observation: -2.5, observationOffset: 3"))) {
            List<double[]> values = FilterContractTest.gappy(model, 200);
            Function<Estimate, String> numbers =
                    estimate -> estimate.state() + " " + estimate.logLikelihood() + Arrays.toString(estimate.pit());
            assertThat(Runs.run(Runs.rule(model, "filter: kalman"), values).stream()
                            .map(numbers))
                    .containsExactlyElementsOf(
                            Runs.run(Runs.rule(model, "filter: kalman", "smoothing: {lag: 1}"), values).stream()
                                    .map(numbers)
                                    .toList());
        }
    }
}
