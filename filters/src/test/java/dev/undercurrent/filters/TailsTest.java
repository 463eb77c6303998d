package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import java.util.List;
import java.util.Map;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A forecast's quantiles and probabilities, against closed forms. */
class TailsTest {
    private static Tails tails(String rule, String forecast, double... values) {
        return Runs.last(Runs.run(Runs.rule(rule, "forecast: {" + forecast + "}"), Runs.scalars(values)))
                .forecastTails()
                .get(0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "kalman | 1e-4",
                "switching-kalman | 1e-4",
                "gauss-hermite | 0.02",
                "grid | 1e-3",
                "{type: sir, particles: 50000} | 0.02"
            })
    void aLinearModelsAreNormal(String filter, double tolerance) {
        // The prior has the variance 4, so a value of 5 leaves N(4, 0.8), and the next one is N(2, 0.2 + 3 + 1).
        NormalDistribution exact = new NormalDistribution(2, Math.sqrt(4.2));
        Tails tails = tails(
                Examples.scalarLinear(0.5, 3, 1) + ", filter: " + filter,
                "quantiles: [0.01, 0.5, 0.99], below: -1, above: 6",
                5);
        assertThat(tails.quantiles())
                .hasSize(3)
                .allSatisfy((probability, value) -> assertThat(value)
                        .isCloseTo(exact.inverseCumulativeProbability(probability), within(3 * tolerance)));
        assertThat(tails.below().orElseThrow()).isCloseTo(exact.cumulativeProbability(-1), within(tolerance / 5));
        assertThat(tails.above().orElseThrow()).isCloseTo(1 - exact.cumulativeProbability(6), within(tolerance / 5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 3, 30})
    void farQuantilesOfHeavyTailsAreFound(double degrees) {
        Tails tails = tails(
                "model: {type: stochastic-volatility, mu: 0, phi: 0.5, sigma: 0, degreesOfFreedom: " + degrees + "}",
                "quantiles: [1e-6, 0.001, 0.999999]",
                1);
        assertThat(tails.quantiles())
                .hasSize(3)
                .allSatisfy((probability, value) -> assertThat(value)
                        .isCloseTo(
                                new TDistribution(degrees).inverseCumulativeProbability(probability),
                                withinPercentage(0.2)));
    }

    private static Map<Double, Double> shortfall(String rule, String probabilities, double value) {
        return Runs.last(Runs.run(Runs.rule(rule, "forecast: {shortfall: " + probabilities + "}"), Runs.scalars(value)))
                .forecastShortfall()
                .stream()
                .findFirst()
                .orElse(Map.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"kalman", "switching-kalman", "grid"})
    void aNormalShortfallIsItsDensityOverItsProbability(String filter) {
        NormalDistribution standard = new NormalDistribution();
        assertThat(shortfall(Examples.scalarLinear(0.5, 3, 1) + ", filter: " + filter, "[1e-6, 0.01, 0.5, 0.9]", 5))
                .hasSize(4)
                .allSatisfy((p, found) -> {
                    double density = standard.density(standard.inverseCumulativeProbability(p));
                    assertThat(found).isCloseTo(2 + Math.sqrt(4.2) * density / (p > 0.5 ? 1 - p : -p), within(2e-3));
                });
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 2, 5})
    void aHeavyTailHasAShortfallIfItHasAMean(double degrees) {
        TDistribution exact = new TDistribution(degrees);
        double quantile = exact.inverseCumulativeProbability(0.01);
        String model =
                "model: {type: stochastic-volatility, mu: 0, phi: 0.5, sigma: 0, degreesOfFreedom: " + degrees + "}";
        assertThat(shortfall(model, "0.01", 1))
                .hasSize(degrees > 1 ? 1 : 0)
                .allSatisfy((p, found) -> assertThat(found)
                        .isCloseTo(
                                -exact.density(quantile) * (degrees + quantile * quantile) / (degrees - 1) / p,
                                withinPercentage(0.1)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, 2, 6})
    void aCountsShortfallIsTheMeanOfThatShareOfItsValues(double logRate) {
        PoissonDistribution exact = new PoissonDistribution(Math.exp(logRate));
        assertThat(shortfall(
                        "model: {type: poisson-counts, phi: 0.5, sigma: 0, mu: " + logRate + "}", "[0.05, 0.95]", 1))
                .hasSize(2)
                .allSatisfy((p, found) -> {
                    double sum = 0;
                    for (int k = 1; k < 1000; k++) {
                        double from = Math.max(exact.cumulativeProbability(k - 1), p < 0.5 ? 0 : p);
                        sum += k * Math.max(0, Math.min(exact.cumulativeProbability(k), p < 0.5 ? p : 1) - from);
                    }
                    assertThat(found).isCloseTo(sum / 0.05, within(0.01 * Math.exp(logRate / 2)));
                });
    }

    @Test
    void aCountIsStrictlyBelowOrAbove() {
        PoissonDistribution exact = new PoissonDistribution(Math.exp(2));
        Tails tails = tails(
                "model: {type: poisson-counts, mu: 2, phi: 0.5, sigma: 0}",
                "quantiles: [0.99], below: 4, above: 10",
                7);
        assertThat(tails.quantiles()).containsEntry(0.99, (double) exact.inverseCumulativeProbability(0.99));
        assertThat(tails.below().orElseThrow()).isCloseTo(exact.cumulativeProbability(3), within(1e-5));
        assertThat(tails.above().orElseThrow()).isCloseTo(1 - exact.cumulativeProbability(10), within(1e-5));
    }

    @Test
    void everyFilterPutsItsIntervalAtTheSameQuantiles() {
        for (String model : List.of(Examples.SCALAR, Examples.SEASONAL, Examples.CHAIN, "model: {type: auto-level}")) {
            for (String filter : FilterTypes.names()) {
                Examples.paired(model, filter, "forecast: {steps: 2, quantiles: [0.975]}")
                        .ifPresent(rule -> {
                            Estimate last = Runs.last(
                                    Runs.run(rule, Runs.simulate(model, 30, 1).values()));
                            Marginal observed =
                                    last.forecast().orElseThrow().observed().get(0);
                            assertThat(last.forecastTails().get(0).quantiles().get(0.975))
                                    .as(filter)
                                    .isCloseTo(observed.upper(), within(1e-3 * observed.sd()));
                        });
            }
        }
    }
}
