package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Forecasts of sums, against closed forms and a simulation by hand. */
class CumulativeTest {
    private static Estimate last(String rule, String forecast, double... values) {
        return Runs.last(
                Runs.run(Runs.rule(rule, "forecast: {cumulative: true, " + forecast + "}"), Runs.scalars(values)));
    }

    private static Marginal sum(Estimate estimate) {
        return estimate.forecast().orElseThrow().observed().get(0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "kalman | 1e-9",
                "switching-kalman | 0.1",
                "gauss-hermite | 0.1",
                "grid | 0.1",
                "{type: sir, particles: 20000} | 0.1"
            })
    void anAutoregressionsSumIsNormal(String filter, double tolerance) {
        // A value of 5 leaves N(4, 0.8). The sum has 7/8 of that state, 7/4, 3/2 and 1 of the moves, and three noises.
        double sd = Math.sqrt(0.8 * 49 / 64 + 3 * (49.0 / 16 + 9.0 / 4 + 1) + 3);
        Marginal found = sum(last(Examples.scalarLinear(0.5, 3, 1) + ", filter: " + filter, "steps: 3", 5));
        assertThat(found.mean()).isCloseTo(3.5, within(tolerance));
        assertThat(found.sd()).isCloseTo(sd, within(tolerance));
        assertThat(found.lower()).isCloseTo(3.5 - 1.959963984540054 * sd, within(3 * tolerance));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"local-level | 1e-6", "structural | 1e-6", "structural, degreesOfFreedom: 1000 | 0.02"})
    void aLevelsDoubtCountsAtEveryStep(String type, double share) {
        Estimate found = last(
                "filter: kalman, model: {processSd: 0.5, noiseSd: 2, initialSd: 100, type: " + type + "}",
                "steps: 4",
                9,
                11,
                10);
        Marginal level = found.state().get("level");
        double sd = Math.sqrt(16 * level.sd() * level.sd() + 0.25 * (16 + 9 + 4 + 1) + 4 * 4);
        assertThat(sum(found).mean()).isCloseTo(4 * level.mean(), within(share * sd));
        assertThat(sum(found).sd()).isCloseTo(sd, within(share * sd));
    }

    @Test
    void aSumOfCountsIsACount() {
        PoissonDistribution exact = new PoissonDistribution(7);
        Tails found = last(
                        "model: {type: poisson-counts, mu: 0, phi: 0.5, sigma: 0}",
                        "steps: 7, quantiles: 0.93, below: 7",
                        1)
                .forecastTails()
                .get(0);
        assertThat(found.quantiles()).containsEntry(0.93, (double) exact.inverseCumulativeProbability(0.93));
        assertThat(found.below().orElseThrow()).isCloseTo(exact.cumulativeProbability(6), within(0.015));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.2})
    void leverageMakesLongLossesLargerThanLongGains(double drift) {
        // After a missing return the state is stationary, as the first of these paths' is.
        SplittableRandom random = new SplittableRandom(1);
        double[] sums = new double[100_000];
        for (int path = 0; path < sums.length; path++) {
            double x = 0.4 / Math.sqrt(0.19) * random.nextGaussian();
            for (int day = 0; day < 10; day++) {
                double shock = random.nextGaussian();
                sums[path] += drift + Math.exp(x / 2) * shock;
                x = 0.9 * x + 0.4 * (-0.8 * shock + 0.6 * random.nextGaussian());
            }
        }
        Arrays.sort(sums);
        Estimate found = last(
                "filter: grid, model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.4, rho: -0.8, drift: "
                        + drift + "}",
                "steps: 10, quantiles: [0.01, 0.99], shortfall: 0.01",
                Double.NaN);
        assertThat(found.forecastTails().get(0).quantiles())
                .allSatisfy(
                        (p, value) -> assertThat(value).isCloseTo(sums[(int) (p * sums.length)], withinPercentage(7)));
        assertThat(found.forecastShortfall().get(0).get(0.01))
                .isCloseTo(Arrays.stream(sums, 0, 1000).average().orElseThrow(), withinPercentage(7));
        assertThat(sum(found).mean()).isCloseTo(10 * drift, within(1e-9));
    }

    @Test
    void aQueryOverridesTheRuleAndAgreesWithIt() {
        Series series = new Series(
                "a", Runs.rule(Examples.LEVERAGE, "forecast: {steps: 3, cumulative: true, shortfall: 0.05}"));
        List<Estimate> estimates = new ArrayList<>();
        series.accept(Tick.of(0.5), estimates::add);
        Estimate last = Runs.last(estimates);
        ForecastValue same =
                series.forecast(ForecastQuery.steps(3)).get(2).values().get(0);
        ForecastValue single = series.forecast(
                        ForecastQuery.at(3).cumulative(false).shortfall(0.9))
                .get(0)
                .values()
                .get(0);
        assertThat(same.marginal()).isEqualTo(sum(last));
        assertThat(List.of(same.shortfall())).isEqualTo(last.forecastShortfall());
        assertThat(single.marginal().sd()).isLessThan(0.7 * same.marginal().sd());
        assertThat(single.shortfall()).containsOnlyKeys(0.9);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                Examples.LEVEL + ", transform: log | logarithms",
                Examples.LEVEL + ", transform: angle | angles",
                Examples.PAIRWISE + " | the value before it",
                Examples.VOLATILITY + ", filter: {type: grid, layout: smolyak} | smolyak"
            })
    void whatHasNoSumIsRefused(String rule, String reason) {
        assertThatThrownBy(() -> Runs.rule(rule, "forecast: {cumulative: true}"))
                .isInstanceOf(SettingException.class)
                .hasMessageContainingAll("cumulative", reason);
        assertThatThrownBy(() -> new Series("a", Runs.rule(rule))
                        .forecast(ForecastQuery.steps(2).cumulative(true)))
                .hasMessageContainingAll("cumulative", reason);
    }
}
