package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code filter: auto}, and the cautions against a poor choice. */
class FilterChoiceTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "model: {type: local-level, processSd: 1, noiseSd: 1} | kalman",
                "model: {type: local-level, processSd: 1, noiseSd: 1}, learning: online-em | apf",
                "model: {type: local-level, processSd: 1, noiseSd: 1}, smoothing: paris | apf",
                "model: {type: local-level, processSd: 1, noiseSd: 1, degreesOfFreedom: 3} | sir",
                "model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.3}, smoothing: {lag: 2} | grid",
                "model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.3}, interval: 1m | apf",
                "model: {type: poisson-counts, mu: 14, phi: 0.9, sigma: 0.3} | apf",
                "model: {type: markov-chain, mean: [0, 1], sd: [1, 1], transition: [[0.9, 0.1], [0.1, 0.9]]} | forward",
                "model: auto-level | kalman-bank"
            })
    void autoChoosesTheMostExactFilterThatSuitsTheRule(String rule, String filter) {
        assertThat(((Map<?, ?>) Runs.rule(rule, "filter: auto").settings().get("filter")).get("type"))
                .isEqualTo(filter);
    }

    @Test
    void autoGivesAPersistentStateAFinerGrid() {
        String model = "model: {type: stochastic-volatility, mu: 0, phi: 0.998, sigma: 0.05}";
        List<double[]> values = Runs.simulate(model, 300, 2).values();
        double exact = Runs.last(Quadrature.filter(
                        -5,
                        5,
                        500,
                        x -> Quadrature.normal(x, 0, 0.05 / Math.sqrt(1 - 0.998 * 0.998)),
                        (t, y, from, to) -> Quadrature.normal(to, 0.998 * from, 0.05),
                        true,
                        (x, y) -> Quadrature.normal(y, 0, Math.exp(x / 2)),
                        values))
                .mean();

        assertThat(Runs.first(Runs.last(Runs.run(Runs.rule(model, "filter: auto"), values)))
                        .mean())
                .isCloseTo(exact, within(0.002));
    }

    @Test
    void particlesAreCautionedAgainstWhereTheyAreAPoorChoice() {
        assertThat(Runs.rule(Examples.LEVEL).notes()).anyMatch(note -> note.contains("kalman filter is exact"));
        assertThat(Runs.rule("model: {type: local-trend, processSd: 1, slopeSd: 0, noiseSd: 1, degreesOfFreedom: 4}")
                        .notes())
                .anyMatch(note -> note.contains("no noise of its own"));
    }
}
