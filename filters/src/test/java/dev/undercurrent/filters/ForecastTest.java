package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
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
}
