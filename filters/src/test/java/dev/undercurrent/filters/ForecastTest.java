package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ForecastTest {
    private static final int AHEAD = 4;

    static Stream<Arguments> pairings() {
        return Stream.of(
                Arguments.of(Examples.LEVEL, "kalman"),
                Arguments.of(Examples.LEVEL, "sir, particles: 400"),
                Arguments.of(Examples.LEVERAGE, "apf, particles: 400"),
                Arguments.of(Examples.SCALAR, "grid"),
                Arguments.of(Examples.SCALAR, "cgomsm, iterations: 10"),
                Arguments.of(Examples.JUMPS, "switching-kalman"),
                Arguments.of(Examples.SCALAR, "gauss-hermite"),
                Arguments.of("model: {type: auto-level}", "kalman-bank"));
    }

    private static double covers(Marginal distribution, double value) {
        return distribution.lower() <= value && value <= distribution.upper() ? 1 : 0;
    }

    @ParameterizedTest
    @MethodSource("pairings")
    void intervalsCoverAndTheFilterIsLeftAlone(String model, String filter) {
        Runs.Sample sample = Runs.simulate(model, 15_000, 1);
        String rule = model + ", filter: {type: " + filter + "}";
        List<Estimate> estimates = Runs.run(Runs.rule(rule, "forecast: {steps: " + AHEAD + "}"), sample.values());
        IntFunction<Estimate.Forecast> forecast =
                t -> estimates.get(t + 20).forecast().orElseThrow();
        int count = estimates.size() - AHEAD - 20;
        double states = Runs.mean(
                count,
                t -> covers(
                        forecast.apply(t).state().values().iterator().next(),
                        sample.states().get(t + 20 + AHEAD)[0]));
        double values = Runs.mean(
                count,
                t -> covers(forecast.apply(t).observed().get(0), sample.values().get(t + 20 + AHEAD)[0]));
        Runs.figure("forecasts by %s cover %.3f of states and %.3f of values", filter, states, values);
        assertThat(states).isBetween(0.93, 0.97);
        assertThat(values).isBetween(0.93, 0.97);
        assertThat(estimates.get(199).state())
                .isEqualTo(Runs.last(Runs.run(Runs.rule(rule), sample.values().subList(0, 200)))
                        .state());
    }

    @Test
    void aRandomWalksForecastHasItsClosedForm() {
        Estimate last = Runs.last(
                Runs.run(Runs.rule(Examples.LEVEL, "filter: kalman, forecast: {steps: 9}"), Runs.scalars(10, 12, 11)));
        double variance = Math.pow(Runs.first(last).sd(), 2) + 9 * 0.25;
        assertThat(last.forecast().orElseThrow().state().get("level").sd())
                .isCloseTo(Math.sqrt(variance), within(1e-12));
        assertThat(last.forecast().orElseThrow().observed().get(0).sd())
                .isCloseTo(Math.sqrt(variance + 1), within(1e-12));
    }

    /** The first forecast of a stationary model that has seen nothing is its stationary mixture, which is integrated here directly. */
    @ParameterizedTest
    @CsvSource({"grid, 0.01", "gauss-hermite, 0.3", "'sir, particles: 20000', 1.5"})
    void aReturnsBoundsComeFromTheMixtureAndNotFromASample(String filter, double percent) {
        Marginal found = Runs.run(
                        Runs.rule(Examples.VOLATILITY, "forecast: {steps: 2}, filter: {type: " + filter + "}"),
                        Runs.scalars(Double.NaN))
                .get(0)
                .forecast()
                .orElseThrow()
                .observed()
                .get(0);

        double spread = 0.165 / Math.sqrt(1 - 0.975 * 0.975);
        DoubleUnaryOperator beyond = y -> 16
                * Runs.mean(1600, i -> {
                    double z = -8 + (i + 0.5) / 100;
                    return Quadrature.normal(z, 0, 1)
                            * 0.5
                            * Erf.erfc(y / (0.641 * Math.exp(spread * z / 2) * Math.sqrt(2)));
                });
        double upper = new BrentSolver(1e-9).solve(100, y -> beyond.applyAsDouble(y) - 0.025, 0.1, 10);
        assertThat(found.upper()).isCloseTo(upper, withinPercentage(percent));
        assertThat(found.lower()).isCloseTo(-upper, withinPercentage(percent));
        assertThat(found.mean()).isZero();
        assertThat(found.sd()).isCloseTo(0.641 * Math.exp(spread * spread / 4), withinPercentage(percent));
    }

    /** A pairwise chain moves differently after a missing value, so a simulation is no check on it. Nor is it on a model that knows nothing before its first value. */
    /** After a missing value a deep chain falls back on its linear one, which only a fit makes a good stand-in. */
    static Stream<String> models() {
        return Examples.ALL.stream()
                .filter(model -> !model.equals(Examples.DEEP_CHAIN))
                .filter(model -> !model.matches(".*(auto-level|auto-joint|structural|position).*")
                        && !model.equals(Examples.PAIRWISE));
    }

    /** Each emission's own moments and distribution function, against draws from it. */
    @ParameterizedTest
    @MethodSource("models")
    void everyModelsForecastAgreesWithItsSimulations(String model) {
        String anchored = model.contains("local-") && !model.contains("initialMean")
                ? model.replace("noiseSd", "initialMean: 0, noiseSd")
                : model;
        Rule rule = Runs.rule(anchored, "forecast: {steps: 1}, filter: {particles: 8000}, smoothing: none");
        List<Marginal> found = Runs.run(rule, Runs.scalars(Double.NaN))
                .get(0)
                .forecast()
                .orElseThrow()
                .observed();
        double[][] draws = IntStream.range(0, 4000)
                .mapToObj(run -> {
                    Simulator simulator = new Simulator(rule, "a", run);
                    simulator.next();
                    return simulator.next();
                })
                .toArray(double[][]::new);

        for (int component = 0; component < found.size(); component++) {
            int c = component;
            Marginal forecast = found.get(c);
            // A bearing's forecast does not wrap at ±π.
            IntToDoubleFunction drawn = run -> model.equals(Examples.TARGET) && c == 1
                    ? forecast.mean() + Math.IEEEremainder(draws[run][c] - forecast.mean(), 2 * Math.PI)
                    : draws[run][c];
            assertThat(Runs.mean(4000, drawn)).isCloseTo(forecast.mean(), within(0.08 * forecast.sd()));
            assertThat(Math.sqrt(Runs.variance(4000, drawn))).isCloseTo(forecast.sd(), withinPercentage(15));
            assertThat(Runs.mean(4000, run -> covers(forecast, drawn.applyAsDouble(run))))
                    .isBetween(0.935, model.contains("poisson") ? 0.99 : 0.965);
        }
    }
}
