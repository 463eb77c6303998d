package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The paths of {@link Series#forecast}. */
class ForecastPathTest {
    private static final String HEATED =
            "model: {type: structural, processSd: 0.2, noiseSd: 1, regression: {sd: 0.05, inputs: [heat]}}";

    @Test
    void underEveryFilterAStepIsTheRulesForecastAndARestoredSeriesGivesTheSame() {
        for (String filter : FilterTypes.names()) {
            Examples.ALL.stream()
                    .filter(model -> Examples.paired(model, filter).isPresent())
                    .findFirst()
                    .ifPresent(model -> compare(filter, model));
        }
    }

    private static void compare(String filter, String model) {
        Rule rule;
        try {
            rule = Runs.rule(model, Examples.quick(filter), "forecast: {steps: 3, quantiles: [0.1]}");
        } catch (SettingException cannotForecast) {
            assertThat(cannotForecast).hasMessageContaining("cannot predict observations");
            return;
        }
        Series series = new Series("a", rule);
        Estimate last = Runs.last(Runs.run(series, Runs.simulate(model, 6, 1).values()));
        byte[] before = series.snapshot();
        List<ForecastStep> path = series.forecast(ForecastQuery.steps(5));
        assertThat(series.snapshot()).as(filter).isEqualTo(before);
        assertThat(Series.restore("a", rule, before).forecast(ForecastQuery.steps(5)))
                .as(filter)
                .isEqualTo(path);
        assertThat(path.get(2).state())
                .as(filter)
                .isEqualTo(last.forecast().orElseThrow().state());
        assertThat(path.get(2).values().stream().map(ForecastValue::marginal))
                .as(filter)
                .isEqualTo(last.forecast().orElseThrow().observed());
        assertThat(path.get(2).values().stream().map(ForecastValue::tails)).isEqualTo(last.forecastTails());
    }

    @Test
    void futureInputsGiveWhatEmptyTicksWithThemWould() {
        Rule rule = Runs.rule(HEATED, "expected: true");
        Series live = new Series("a", rule);
        IntStream.range(0, 20).forEach(t -> live.accept(Tick.of(3.0 * (t % 4)).drivenBy(t % 4), estimate -> {}));
        Series series = Series.restore("a", rule, live.snapshot());
        assertThat(series.forecast(ForecastQuery.steps(2)))
                .isEqualTo(series.forecast(ForecastQuery.steps(2).inputs(List.of(new double[] {3}))));
        assertThatThrownBy(() -> series.forecast(ForecastQuery.steps(2).inputs(List.of(new double[2]))))
                .hasMessageContaining("takes 1 finite input a step");

        List<double[]> inputs = List.of(new double[] {10}, new double[] {-5});
        for (ForecastStep step : series.forecast(ForecastQuery.steps(3).inputs(inputs))) {
            Marginal forecast = step.values().get(0).marginal();
            series.accept(Tick.of().drivenBy(inputs.get(Math.min(step.ahead(), 2) - 1)), real -> {
                assertThat(forecast.mean()).isCloseTo(real.expected().get(0).mean(), within(1e-9));
                assertThat(forecast.sd()).isCloseTo(real.expected().get(0).sd(), within(1e-9));
            });
        }
    }

    @Test
    void logarithmsAreAlsoGivenInTheUnitsOfTheTicks() {
        Rule rule = Runs.rule(
                "model: {type: local-level, processSd: 0.1, noiseSd: 0.1}",
                "filter: kalman",
                "transform: log",
                "forecast: {steps: 2}");
        Series series = new Series("a", rule);
        assertThat(series.forecast(ForecastQuery.steps(2))).isEmpty();
        Estimate last = Runs.last(Runs.run(series, List.of(new double[] {50}, new double[] {50})));
        ForecastValue value =
                series.forecast(ForecastQuery.at(2)).get(0).values().get(0);
        OriginalUnits original = value.original().orElseThrow();
        assertThat(original.median()).isCloseTo(50, within(0.01));
        assertThat(original.upper())
                .isCloseTo(50 * StrictMath.exp(1.96 * value.marginal().sd()), within(0.02));
        assertThat(last.forecastOriginal()).containsExactly(original);
        assertThat(rule.fields())
                .endsWith(
                        "forecast.time",
                        "forecast.observed.0.original.median",
                        "forecast.observed.0.original.lower",
                        "forecast.observed.0.original.upper");
    }
}
