package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Additive statistics. */
class ParisTest {
    @Test
    void theVarianceOfASumGrowsLinearlyWhereThatOfAncestralPathsGrowsQuadratically() {
        List<double[]> values = Runs.simulate(Examples.SCALAR, 200, 1).values();
        // Paths coalesce within about N steps, and grow quadratically until then, so N is kept well above T.
        ToDoubleFunction<Integer> exponent = draws -> {
            Rule rule = Runs.rule(
                    Examples.SCALAR,
                    "variance: none, filter: {particles: 600, resampling: multinomial, essThreshold: 1}, smoothing: {draws: "
                            + draws + "}");
            List<List<Estimate>> runs = IntStream.range(0, 100)
                    .mapToObj(run -> Runs.run(new Series("run " + run, rule), values))
                    .toList();
            IntToDoubleFunction variance = steps -> Runs.variance(
                    100,
                    run -> steps
                            * runs.get(run)
                                    .get(steps - 1)
                                    .statistics()
                                    .get("x0")
                                    .get("average"));
            return Math.log(variance.applyAsDouble(200) / variance.applyAsDouble(20)) / Math.log(10);
        };
        double paris = exponent.applyAsDouble(2);
        double ancestral = exponent.applyAsDouble(1);
        System.out.println(
                "FIGURE variance grows as T^" + paris + " for PaRIS and T^" + ancestral + " for ancestral paths");
        assertThat(paris).isBetween(0.7, 1.25);
        assertThat(ancestral).isBetween(1.6, 2.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"metropolis", "rejection", "exact"})
    void withNoObservationsStatisticsAreThoseOfThePrior(String kernel) {
        Rule rule = Runs.rule(
                        "model: {type: stochastic-volatility, mu: 1, phi: 0.5, sigma: 0.6, beta: 2}",
                        "filter: {particles: 800}, smoothing: {kernel: " + kernel + "}")
                .with(Statistic.average("above", x -> x[0] > 1 ? 1 : 0))
                .with(Statistic.sum("moves", (before, x) -> Math.pow(x[0] - before[0], 2)));
        List<Estimate> estimates = Runs.run(rule, Collections.nCopies(41, new double[0]));
        Map<String, Map<String, Double>> statistics = Runs.last(estimates).statistics();
        double variance = 0.36 / 0.75;
        assertThat(statistics.get("logVariance").get("lagProduct")).isCloseTo(1 + 0.5 * variance, within(0.06));
        assertThat(statistics.get("logVariance").get("integratedVariance"))
                .isCloseTo(41 * 4 * Math.exp(1 + variance / 2), withinPercentage(4));
        assertThat(statistics.get("custom").get("above")).isCloseTo(0.5, within(0.02));
        assertThat(statistics.get("custom").get("moves")).isCloseTo(40 * variance, withinPercentage(4));
        assertThat(estimates.get(0).statistics().get("logVariance")).doesNotContainKey("lagProduct");
    }

    @Test
    void forgettingDiscountsOldSteps() {
        String known =
                "model: {type: linear-gaussian, transition: 1, transitionOffset: 1, processCovariance: 0, initialCovariance: 0, observation: 1, noiseCovariance: 1}";
        Estimate last = Runs.last(Runs.run(Runs.rule(known, "smoothing: {forgetting: 0.5}"), Runs.scalars(0, 1, 2, 3)));
        assertThat(last.statistics().get("x0").get("average"))
                .isCloseTo((3 + 2 * 0.5 + 0.25) / (1 + 0.5 + 0.25 + 0.125), within(1e-12));
        assertThat(last.statistics().get("x0").get("lagProduct"))
                .isCloseTo((6 + 2 * 0.5) / (1 + 0.5 + 0.25), within(1e-12));
    }

    @Test
    void aStatisticIsRefusedWhereThereIsNoParis() {
        assertThatThrownBy(() -> Runs.rule(Examples.LEVEL, "filter: kalman").with(Statistic.sum("s", x -> 1)))
                .hasMessageContaining("must be paris");
    }
}
