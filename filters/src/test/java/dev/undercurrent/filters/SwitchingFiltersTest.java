package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters with regimes, against a sum over every path of regimes. */
class SwitchingFiltersTest {
    /** One path's joint density with the observations, and the last state's mean on it. */
    @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
    private record Path(int[] regimes, double density, double mean) {}

    private static List<Path> enumerate(int regimes, int steps, Function<int[], Path> follow) {
        return IntStream.range(0, (int) Math.pow(regimes, steps))
                .mapToObj(code -> follow.apply(IntStream.range(0, steps)
                        .map(t -> code / (int) Math.pow(regimes, t) % regimes)
                        .toArray()))
                .toList();
    }

    private static double expect(List<Path> paths, ToDoubleFunction<Path> of) {
        return paths.stream()
                        .mapToDouble(path -> path.density * of.applyAsDouble(path))
                        .sum()
                / paths.stream().mapToDouble(Path::density).sum();
    }

    private static double evidence(List<Path> paths) {
        return Math.log(paths.stream().mapToDouble(Path::density).sum());
    }

    /** A scalar Kalman filter along one path of {@link Examples#JUMPS}. */
    private static Path jumps(int[] regimes, List<double[]> values) {
        double[][] switching = {{0.9, 0.1}, {0.3, 0.7}};
        double density = regimes[0] == 0 ? 0.75 : 0.25;
        double mean = 0;
        double variance = 1;
        for (int t = 0; t < regimes.length; t++) {
            boolean calm = regimes[t] == 0;
            if (t > 0) {
                density *= switching[regimes[t - 1]][regimes[t]];
                mean = calm ? 0.9 * mean : 0.5 * mean + 2;
                variance = calm ? 0.81 * variance + 0.1 : 0.25 * variance + 1;
            }
            double spread = variance + (calm ? 0.5 : 1);
            density *= Quadrature.normal(values.get(t)[0], mean, Math.sqrt(spread));
            mean += variance / spread * (values.get(t)[0] - mean);
            variance -= variance * variance / spread;
        }
        return new Path(regimes, density, mean);
    }

    @ParameterizedTest
    @CsvSource({
        "'rbpf, particles: 4096', 1e-9",
        "'rbpf, particles: 50', 0.02",
        "switching-kalman, 0.1",
        "'sir, particles: 50000', 0.05"
    })
    void aJumpLinearSystemMatchesEnumeration(String filter, double tolerance) {
        List<double[]> values = Runs.simulate(Examples.JUMPS, 12, 3).values();
        List<Path> paths = enumerate(2, 12, regimes -> jumps(regimes, values));
        Estimate last = Runs.last(Runs.run(Runs.rule(Examples.JUMPS, "filter: {type: " + filter + "}"), values));
        assertThat(Runs.first(last).mean()).isCloseTo(expect(paths, Path::mean), within(tolerance));
        assertThat(last.regimes()[1]).isCloseTo(expect(paths, path -> path.regimes[11]), within(tolerance));
        assertThat(last.logLikelihood()).isCloseTo(evidence(paths), within(tolerance));
    }

    @ParameterizedTest
    @ValueSource(strings = {"switching-kalman", "rbpf", "gauss-hermite"})
    void withOneRegimeItIsTheKalmanFilter(String filter) {
        Runs.Sample sample = Runs.simulate(Examples.FOUR_DIMENSIONS, 50, 1);
        String single = Examples.FOUR_DIMENSIONS.replace(
                "linear-gaussian", "switching-linear, switching: [[1]], regimes: [{}]");
        assertSame(
                Runs.run(Runs.rule(single, "filter: " + filter), sample.values()),
                Runs.run(Runs.rule(Examples.FOUR_DIMENSIONS, "filter: kalman"), sample.values()));
    }

    @Test
    void withOneRegimeTheTwoFilterSmootherIsRauchTungStriebel() {
        Runs.Sample sample = Runs.simulate(Examples.FOUR_DIMENSIONS, 50, 1);
        assertSame(
                Runs.smooth(Runs.rule(Examples.FOUR_DIMENSIONS, "filter: switching-kalman"), sample),
                Runs.smooth(Runs.rule(Examples.FOUR_DIMENSIONS, "filter: kalman"), sample));
    }

    private static void assertSame(List<Estimate> ours, List<Estimate> exact) {
        for (int t = 0; t < exact.size(); t++) {
            assertThat(ours.get(t).state().get("vx").mean())
                    .isCloseTo(exact.get(t).state().get("vx").mean(), within(1e-8));
            assertThat(ours.get(t).state().get("vx").sd())
                    .isCloseTo(exact.get(t).state().get("vx").sd(), within(1e-8));
            assertThat(ours.get(t).logLikelihood()).isCloseTo(exact.get(t).logLikelihood(), within(1e-8));
        }
    }

    /** The target of Petetin (2023), which flies straight or turns, and whose paper has a squared error of 3.76. */
    @Test
    void theManoeuvringTargetIsTracked() {
        String model =
                "model: {type: switching-linear, switching: [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1], [0.1, 0.1, 0.8]], initialMean: [0, 100, 0, 100], initialCovariance: %s, observation: %s, noiseCovariance: %s, regimes: [%s, %s, %s]}"
                        .formatted(
                                identity(3),
                                identity(1),
                                identity(3),
                                turning(1e-9, 7),
                                turning(Math.toRadians(6), 10),
                                turning(Math.toRadians(-6), 10));
        Runs.Sample sample = Runs.simulate(model, 400, 1);
        ToDoubleFunction<List<Estimate>> error = estimates -> Runs.mean(
                400,
                t -> MathArrays.distance(
                                estimates.get(t).state().values().stream()
                                        .mapToDouble(Marginal::mean)
                                        .toArray(),
                                sample.states().get(t))
                        * MathArrays.distance(
                                estimates.get(t).state().values().stream()
                                        .mapToDouble(Marginal::mean)
                                        .toArray(),
                                sample.states().get(t)));
        List<Estimate> estimates = Runs.run(Runs.rule(model, "filter: {type: rbpf, particles: 50}"), sample.values());
        double claimed = Runs.mean(
                400,
                t -> estimates.get(t).state().values().stream()
                        .mapToDouble(distribution -> distribution.sd() * distribution.sd())
                        .sum());
        Runs.figure(
                "manoeuvring target: squared error %.2f, posterior variance %.2f, misclassified %.3f",
                error.applyAsDouble(estimates), claimed, Runs.misclassified(estimates, sample));
        assertThat(error.applyAsDouble(estimates)).isLessThan(4 * 3).isCloseTo(claimed, withinPercentage(10));
        assertThat(Runs.misclassified(estimates, sample)).isLessThan(0.2);
    }

    private static String identity(double scale) {
        return Arrays.deepToString(
                new double[][] {{scale, 0, 0, 0}, {0, scale, 0, 0}, {0, 0, scale, 0}, {0, 0, 0, scale}});
    }

    private static String turning(double rate, double sd) {
        double sin = Math.sin(2 * rate);
        double cos = Math.cos(2 * rate);
        double q = 2 * sd * sd;
        return "{transition: %s, processCovariance: %s}"
                .formatted(
                        Arrays.deepToString(new double[][] {
                            {1, sin / rate, 0, (cos - 1) / rate},
                            {0, cos, 0, -sin},
                            {0, (1 - cos) / rate, 1, sin / rate},
                            {0, sin, 0, cos}
                        }),
                        Arrays.deepToString(
                                new double[][] {{q * 4 / 3, q, 0, 0}, {q, q, 0, 0}, {0, 0, q * 4 / 3, q}, {0, 0, q, q}
                                }));
    }

    /** Equation 4.57 of Gorynin (2017) along one path of {@link Examples#PAIRWISE}. */
    private static Path pairwise(int[] regimes, List<double[]> values) {
        double[] mu = {-0.3, 0.3};
        double[] sigma = {1.2, 0.8};
        double[][] rho = {{0.7, -0.5}, {0.4, -0.7}};
        double density = 0.5 * Quadrature.normal(values.get(0)[0], mu[regimes[0]], sigma[regimes[0]]);
        double mean = 0;
        for (int t = 1; t < regimes.length; t++) {
            int from = regimes[t - 1];
            int to = regimes[t];
            double score = (values.get(t - 1)[0] - mu[from]) / sigma[from];
            double first = 1 / (1 + Math.exp(from == 0 ? -1 + 1.5 * score : 1 + score));
            mean = mu[to] + rho[from][to] * sigma[to] * score;
            density *= (to == 0 ? first : 1 - first)
                    * (t < values.size()
                            ? Quadrature.normal(
                                    values.get(t)[0], mean, sigma[to] * Math.sqrt(1 - rho[from][to] * rho[from][to]))
                            : 1);
        }
        return new Path(regimes, density, mean);
    }

    @Test
    void theForwardFilterItsSmootherAndItsForecastMatchEnumeration() {
        Runs.Sample sample = Runs.simulate(Examples.PAIRWISE, 10, 2);
        List<Path> paths = enumerate(2, 11, regimes -> pairwise(regimes, sample.values()));
        Rule rule = Runs.rule(Examples.PAIRWISE, "filter: forward");
        List<Estimate> smoothed = Runs.smooth(rule, sample);
        IntStream.range(0, 10)
                .forEach(t -> assertThat(smoothed.get(t).regimes()[1])
                        .isCloseTo(expect(paths, path -> path.regimes[t]), within(1e-9)));
        Estimate last = Runs.last(
                Runs.run(Runs.rule(Examples.PAIRWISE, "filter: forward, forecast: {steps: 1}"), sample.values()));
        assertThat(last.logLikelihood()).isCloseTo(evidence(paths), within(1e-9));
        assertThat(last.forecast().orElseThrow().observed().get(0).mean())
                .isCloseTo(expect(paths, Path::mean), within(1e-9));
    }

    @Test
    void aTripletChainReportsTheSumOverItsAuxiliaryStates() {
        List<double[]> values = Runs.simulate(Examples.CHAIN, 30, 1).values();
        double[] states = Runs.last(Runs.run(Runs.rule(Examples.CHAIN, "filter: forward"), values))
                .regimes();
        double[] classes = Runs.last(Runs.run(
                        Runs.rule(Examples.CHAIN.replace("mean:", "classes: [0, 1, 0], mean:"), "filter: forward"),
                        values))
                .regimes();
        assertThat(classes).containsExactly(new double[] {states[0] + states[2], states[1]}, within(1e-12));
    }

    @Test
    void onPairwiseDataThePairwiseModelBeatsTheBestHiddenMarkovModel() {
        Runs.Sample sample = Runs.simulate(Examples.PAIRWISE, 3000, 4);
        double pairwise =
                Runs.misclassified(Runs.smooth(Runs.rule(Examples.PAIRWISE, "filter: forward"), sample), sample);
        double fitted = Runs.misclassified(
                Runs.smooth(Runs.fitted(Runs.fit("model: {type: markov-chain}", sample, 0), "filter: forward"), sample),
                sample);
        double plain = Runs.misclassified(
                Runs.smooth(
                        Runs.rule(
                                "model: {type: pairwise-returns, mu: [-0.3, 0.3], sigma: [1.2, 0.8], a: [1, -1], b: [0, 0]}, filter: forward"),
                        sample),
                sample);
        // A fit may number its two states either way.
        double hidden = Math.min(plain, Math.min(fitted, 1 - fitted));
        Runs.figure("misclassified: pairwise %.3f, hidden Markov %.3f", pairwise, hidden);
        assertThat(pairwise).isLessThan(hidden - 0.05);
    }
}
