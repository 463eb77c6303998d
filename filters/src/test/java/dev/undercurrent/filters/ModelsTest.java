package dev.undercurrent.filters;

import static dev.undercurrent.filters.Quadrature.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each nonlinear model against a dense grid that is built from its definition. */
class ModelsTest {
    private static final int STEPS = 50;

    private interface Exact extends Function<List<double[]>, List<Quadrature.Result>> {}

    private static double student(double z, double degrees) {
        return Math.exp(Gamma.logGamma((degrees + 1) / 2) - Gamma.logGamma(degrees / 2))
                / Math.sqrt(degrees * Math.PI)
                * Math.pow(1 + z * z / degrees, -(degrees + 1) / 2);
    }

    /** Hansen's (1994) skewed t, in his own notation. Its variance is 1. */
    private static double hansen(double z, double eta, double lambda) {
        double c = Math.exp(Gamma.logGamma((eta + 1) / 2) - Gamma.logGamma(eta / 2)) / Math.sqrt(Math.PI * (eta - 2));
        double a = 4 * lambda * c * (eta - 2) / (eta - 1);
        double b = Math.sqrt(1 + 3 * lambda * lambda - a * a);
        double u = (b * z + a) / (z < -a / b ? 1 - lambda : 1 + lambda);
        return b * c * Math.pow(1 + u * u / (eta - 2), -(eta + 1) / 2);
    }

    private static double beta(double x, double y) {
        double mean = 1 / (1 + Math.exp(x));
        return new BetaDistribution(mean / 0.005, (1 - mean) / 0.005).density(y);
    }

    private static double leveraged(double y, double from, double to) {
        double centre = -1 + 0.9 * (from + 1);
        return Double.isNaN(y)
                ? normal(to, centre, 0.4)
                : normal(to, centre + 0.4 * -0.6 * y / Math.exp(from / 2), 0.4 * 0.8);
    }

    static Stream<Arguments> models() {
        Map<String, Exact> models = new LinkedHashMap<>();
        models.put(Examples.VOLATILITY, Quadrature::volatility);
        models.put(
                Examples.LEVERAGE,
                values -> Quadrature.filter(
                        -7,
                        5,
                        200,
                        x -> normal(x, -1, 0.4 / Math.sqrt(0.19)),
                        (t, y, from, to) -> leveraged(y, from, to),
                        false,
                        (x, y) -> normal(y, 0, Math.exp(x / 2)),
                        values));
        models.put(
                "model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.3, degreesOfFreedom: 4}",
                values -> Quadrature.autoregression(
                        0, 0.9, 0.3, (x, y) -> student(y / Math.exp(x / 2), 4) / Math.exp(x / 2), values));
        models.put(
                "model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.3, degreesOfFreedom: 6, skew: -0.4, drift: 0.3}",
                values -> Quadrature.autoregression(
                        0,
                        0.9,
                        0.3,
                        (x, y) -> {
                            double sd = Math.sqrt(1.5 * Math.exp(x));
                            return hansen((y - 0.3) / sd, 6, -0.4) / sd;
                        },
                        values));
        models.put(
                "model: {type: local-level, processSd: 0.5, noiseSd: 2, degreesOfFreedom: 3, initialMean: 0, initialSd: 2}",
                values -> Quadrature.filter(
                        -25,
                        25,
                        400,
                        x -> normal(x, 0, 2),
                        (t, y, from, to) -> normal(to, from, 0.5),
                        true,
                        (x, y) -> student((y - x) / 2, 3) / 2,
                        values));
        models.put(
                Examples.COUNTS,
                values -> Quadrature.autoregression(
                        1.5, 0.9, 0.3, (x, y) -> new PoissonDistribution(Math.exp(x)).probability((int) y), values));
        models.put(Examples.BETA, values -> Quadrature.autoregression(-2.82, 0.95, 0.06, ModelsTest::beta, values));
        models.put(
                Examples.ARCH,
                values -> Quadrature.filter(
                        -40,
                        40,
                        500,
                        x -> normal(x, 0, Math.sqrt(12)),
                        (t, y, from, to) -> normal(to, 0, Math.sqrt(3 + 0.75 * from * from)),
                        true,
                        (x, y) -> normal(y, x, 1),
                        values));
        models.put(
                Examples.KITAGAWA,
                values -> Quadrature.filter(
                        -40,
                        40,
                        400,
                        x -> normal(x, 0, 2),
                        (t, y, from, to) -> normal(
                                to, 0.5 * from + 25 * from / (1 + from * from) + 8 * Math.cos(1.2 * t), Math.sqrt(10)),
                        false,
                        (x, y) -> normal(y, x * x / 20, 1),
                        values));
        return models.entrySet().stream().map(entry -> Arguments.of(entry.getKey(), entry.getValue()));
    }

    @ParameterizedTest
    @MethodSource("models")
    void everyParticleFilterMatchesTheGrid(String model, Exact grid) {
        List<double[]> values = Runs.simulate(model, STEPS, 4).values();
        values.get(20)[0] = Double.NaN;
        List<Quadrature.Result> exact = grid.apply(values);
        for (String filter : List.of("sir", "guided", "apf")) {
            List<Estimate> found = Runs.run(
                    Runs.rule(model, "smoothing: none, filter: {particles: 20000, type: " + filter + "}"), values);
            assertThat(Runs.rms(
                            STEPS,
                            t -> (Runs.first(found.get(t)).mean() - exact.get(t).mean())
                                    / exact.get(t).sd()))
                    .as(filter)
                    .isLessThan(0.03);
            assertThat(Runs.rms(
                            STEPS,
                            t -> Runs.first(found.get(t)).sd() - exact.get(t).sd()))
                    .as(filter)
                    .isLessThan(0.04 * Runs.rms(STEPS, t -> exact.get(t).sd()));
            assertThat(Runs.last(found).logLikelihood())
                    .as(filter)
                    .isCloseTo(
                            Runs.last(exact).logLikelihood(),
                            within(4 * Runs.last(found).logLikelihoodMcError().orElseThrow()));
        }
    }

    @Test
    void switchingVolatilityWithNoNoiseOfItsOwnIsAHiddenMarkovChain() {
        String model =
                "model: {type: switching-volatility, mu: [-2, 1], phi: 0, sigma: 0, transition: [[0.95, 0.05], [0.1, 0.9]]}";
        List<double[]> values = Runs.simulate(model, 100, 1).values();
        List<Estimate> found = Runs.run(Runs.rule(model, "filter: {particles: 20000}"), values);
        double high = 1 / 3.0;
        for (int t = 0; t < values.size(); t++) {
            double predicted = t == 0 ? high : 0.05 * (1 - high) + 0.9 * high;
            double loud = predicted * normal(values.get(t)[0], 0, Math.exp(0.5));
            high = loud / (loud + (1 - predicted) * normal(values.get(t)[0], 0, Math.exp(-1)));
            assertThat(found.get(t).regimes()[1]).isCloseTo(high, within(0.04));
        }
    }

    static Stream<String> examples() {
        return Examples.ALL.stream();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void pitIsUniformAndIntervalsCoverOnDataFromTheModel(String model) {
        int steps = 1000;
        Runs.Sample sample = Runs.simulate(model, steps, 5);
        List<Estimate> found = Runs.run(
                model.matches(".*(auto-level|auto-joint|structural).*")
                        ? Runs.rule(model)
                        : Runs.rule(model, "smoothing: none, variance: none, filter: {type: apf, particles: 600}"),
                sample.values());
        for (int c = 0; c < sample.values().get(0).length; c++) {
            int component = c;
            double[] pit = found.stream()
                    // A level with no parameters has no scale to judge its first few values by.
                    .mapToDouble(estimate ->
                            estimate.step() < 5 && estimate.pit().length == 0 ? 0.5 : estimate.pit()[component])
                    .sorted()
                    .toArray();
            double distance = IntStream.range(0, steps)
                    .mapToDouble(i -> Math.abs(pit[i] - (i + 0.5) / steps))
                    .max()
                    .orElseThrow();
            // Kolmogorov and Smirnov's limit at a significance of 0.001.
            assertThat(distance).isLessThan(1.95 / Math.sqrt(steps));
        }
        assertThat(Runs.mean(steps, t -> {
                    double truth = sample.states().get(t)[0];
                    return Runs.first(found.get(t)).lower() <= truth
                                    && truth <= Runs.first(found.get(t)).upper()
                            ? 1
                            : 0;
                }))
                // An interval on a few discrete values holds more than it must.
                .isBetween(0.88, model.matches("(?s).*(markov-chain|pairwise-returns).*") ? 1 : 0.99);
    }

    @Test
    void aTargetIsFollowedAcrossTheBearingOfPi() {
        Runs.Sample sample = Runs.simulate(Examples.TARGET, 30, 1);
        assertThat(sample.values()).anyMatch(y -> y[1] > 3).anyMatch(y -> y[1] < -3);
        List<Estimate> found = Runs.run(Runs.rule(Examples.TARGET), sample.values());
        assertThat(Runs.rms(
                        30,
                        t -> found.get(t).state().get("y").mean()
                                - sample.states().get(t)[1]))
                .isLessThan(2);
        assertThat(found).allMatch(estimate -> estimate.logPredictive().orElseThrow() > -8);
    }

    @Test
    void theLookAheadSurvivesACrashDay() {
        List<double[]> values = Runs.simulate(Examples.VOLATILITY, STEPS, 1).values();
        values.get(STEPS - 1)[0] = -6;
        Quadrature.Result exact = Runs.last(Quadrature.volatility(values));
        Estimate auxiliary = Runs.last(Runs.run(
                Runs.rule(Examples.VOLATILITY, "filter: {type: apf, particles: 20000, rescue: false}"), values));
        assertThat(auxiliary.ess().orElseThrow()).isGreaterThan(15_000);
        assertThat(Runs.first(auxiliary).mean()).isCloseTo(exact.mean(), within(exact.sd()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sir", "apf"})
    void aThousandReturnsOfZeroLowerTheVolatilityAndLeaveItUsable(String filter) {
        String model = "model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.2}";
        List<double[]> values = new ArrayList<>(Runs.scalars(new double[1000]));
        values.addAll(Runs.simulate(model, 100, 1).values());
        List<Estimate> found = Runs.run(Runs.rule(model, "filter: {particles: 4000, type: " + filter + "}"), values);
        // Each zero multiplies the distribution by e^(−x/2), which moves a normal's mean down by half its variance.
        double variance = 0.04 / (1 - 0.81);
        assertThat(Runs.mean(500, t -> Runs.first(found.get(500 + t)).mean()))
                .isCloseTo(-variance / 2 / (1 - 0.9), within(0.05));
        assertThat(found).allMatch(estimate -> estimate.status() == Status.OK);
    }

    @Test
    void aGapInAnAutoregressionEqualsThatManyMissingSteps() {
        Rule timed = Runs.rule(Examples.LEVERAGE, "interval: 1s, smoothing: none, filter: {particles: 200000}");
        Estimate jumped = Runs.last(Runs.feed(
                new Series("a", timed),
                List.of(Tick.of(-2).at(Instant.ofEpochSecond(0)), Tick.of().at(Instant.ofEpochSecond(4)))));
        Estimate stepped = Runs.last(Runs.run(timed, Runs.scalars(-2, Double.NaN, Double.NaN, Double.NaN, Double.NaN)));
        assertThat(Runs.first(jumped).mean()).isCloseTo(Runs.first(stepped).mean(), within(0.015));
        assertThat(Runs.first(jumped).sd()).isCloseTo(Runs.first(stepped).sd(), within(0.015));
    }
}
