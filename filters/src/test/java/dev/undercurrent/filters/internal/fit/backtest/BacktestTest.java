package dev.undercurrent.filters.internal.fit.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BacktestTest {
    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
    private static final Map<String, Object> LEVEL = Map.of("type", "local-level", "processSd", 1, "noiseSd", 2);
    private static final Map<String, Object> KALMAN = Map.of("model", LEVEL, "filter", "kalman");

    /** A walk with unit steps, seen through noise of twice that. */
    private static List<Tick> walk(int count) {
        Random random = new Random(7);
        List<Tick> ticks = new ArrayList<>();
        double level = 1000;
        for (int t = 0; t < count; t++) {
            level += random.nextGaussian();
            ticks.add(hourly(t, level + 2 * random.nextGaussian()));
        }
        return ticks;
    }

    private static Tick hourly(int hour, double value) {
        return Tick.of(value).at(START.plus(Duration.ofHours(hour)));
    }

    private static History history(Map<String, Object> rule, List<Tick> ticks) {
        History history = new History("s", RuleCompiler.compile(rule, BuildOptions.PLAIN), "tick");
        ticks.forEach(tick -> assertThat(history.accept(tick, 0)).isEmpty());
        return history;
    }

    private static Contest run(Map<String, Object> rule, List<Tick> ticks, int from, int ahead) {
        Backtest backtest =
                Backtest.grouping(Map.of("rule", history(rule, ticks))).get(0);
        Optional<SeasonLength> season = SeasonLength.usual(backtest.actuals().timeline(), ZoneOffset.UTC);
        return backtest.run(new Backtest.Plan(from, 1, List.of(ahead), List.of(0.1), season, ticks.size()), () -> {})
                .get(0);
    }

    @Test
    void anExactFilterScoresWhatItsNormalErrorsImply() {
        Score score = run(KALMAN, walk(3000), 100, 3).scores().get(0);
        // The steady state's variance solves P = (P + 1)·4 / (P + 5), and three steps and the noise add 3 + 4.
        double sd = Math.sqrt((Math.sqrt(17) - 1) / 2 + 7);

        assertThat(score.count()).isEqualTo(2898);
        assertThat(score.rmse()).isCloseTo(sd, within(0.15));
        assertThat(score.mae()).isCloseTo(sd * Math.sqrt(2 / Math.PI), within(0.15));
        assertThat(score.coverage()).isCloseTo(0.95, within(0.02));
        assertThat(score.intervalScore()).isCloseTo(40 * 2 * Normal.density(Normal.Z_95) * sd, within(1.0));
        double z = score.rmse() / sd;
        assertThat(score.logScore()).isCloseTo(-Normal.LOG_SQRT_2_PI - StrictMath.log(sd) - z * z / 2, within(1e-4));
        assertThat(score.breaches().values()).singleElement().satisfies(breaches -> {
            assertThat(breaches.share()).isCloseTo(0.1, within(0.025));
            // Every third or fourth forecast would always be for the same hours of the day.
            assertThat(breaches.tested()).isEqualTo(2900 / 5);
        });
    }

    @Test
    void theLogScoreOneStepAheadIsTheFiltersLikelihoodInTheUnitsOfTheTicks() {
        Map<String, Object> rule = Map.of(
                "transform",
                "log",
                "filter",
                "kalman",
                "model",
                Map.of("type", "local-level", "processSd", 0.001, "noiseSd", 0.002));
        List<Tick> ticks = walk(200);
        History history = history(rule, ticks);
        double[] sum = {0};
        history.run(history.rule(), ticks, true, (t, report) -> {
            sum[0] += t < 100
                    ? 0
                    : report.logPredictive - StrictMath.log(ticks.get(t).value(0));
            return true;
        });

        assertThat(run(rule, ticks, 100, 1).scores().get(0).logScore()).isCloseTo(sum[0] / 100, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"kalman", "sir"})
    void aCumulativeRuleIsScoredAgainstSums(String filter) {
        List<Tick> ticks = walk(130);
        Map<String, Object> noise =
                Map.of("type", "local-level", "processSd", 1e-6, "noiseSd", 3, "initialMean", 0, "initialSd", 1e-6);
        Map<String, Object> rule = Map.of(
                "transform",
                "difference",
                "filter",
                filter,
                "model",
                noise,
                "forecast",
                Map.of("steps", 4, "cumulative", true));
        Contest contest = run(rule, ticks, 100, 4);

        assertThat(contest.latest())
                .hasSize(27)
                .allSatisfy(each -> assertThat(each.outcome())
                        .isCloseTo(
                                ticks.get(each.target()).value(0)
                                        - ticks.get(each.target() - 4).value(0),
                                within(1e-9)));
        // The forecast of four steps is normal, with a mean of 0 and a standard deviation of 6.
        Score score = contest.scores().get(0);
        double z = score.rmse() / 6;
        assertThat(score.logScore()).isCloseTo(-Normal.LOG_SQRT_2_PI - StrictMath.log(6) - z * z / 2, within(0.03));
    }

    @Test
    void noForecastDependsOnAValueAfterItsOrigin() {
        Map<String, Object> rule = Map.of("model", "auto-level");
        List<Tick> ticks = walk(200);
        List<Tick> changed = new ArrayList<>(ticks);
        IntStream.range(150, 200).forEach(t -> changed.set(t, hourly(t, 5000.5 + t)));
        Function<List<Tick>, List<List<?>>> said = own -> run(rule, own, 100, 30).latest().stream()
                .<List<?>>map(each -> each.claims().stream()
                        .map(claim -> List.of(claim.point(), claim.lower(), claim.upper(), claim.quantiles()))
                        .toList())
                .toList();
        List<List<?>> before = said.apply(ticks);
        List<List<?>> after = said.apply(changed);

        // The origins from 99 to 149 have seen no change, though most of their targets have one.
        assertThat(after.subList(0, 51)).isEqualTo(before.subList(0, 51));
        assertThat(after.get(51)).isNotEqualTo(before.get(51));
    }

    @Test
    void gapsShiftNeitherAForecastNorTheLastSeason() {
        List<Tick> ticks = IntStream.range(0, 400)
                .filter(hour -> hour < 100 || hour % 37 != 0)
                .mapToObj(hour -> hourly(hour, hour % 24))
                .toList();
        Contest contest = run(Map.of("model", LEVEL, "filter", "kalman", "interval", "1h"), ticks, 100, 24);

        assertThat(contest.scores()).hasSize(3);
        assertThat(contest.scores().get(1).count()).isGreaterThan(250);
        assertThat(contest.scores().get(1).mae()).isZero();
        assertThat(contest.scores().get(2).mae()).isZero();
    }

    @Test
    void kupiecsTestAcceptsOnlyTheCountsNearTheExpectedOne() {
        // For a 1% quantile and 510 days, the statistic is 4.97 at 1 breach, 2.47 at 2, 3.71 at 10 and 5.18 at 11. The
        // 5% limit is 3.84.
        for (int count = 0; count <= 12; count++) {
            Breaches breaches = new Breaches(0.01);
            for (int day = 0; day < 510; day++) {
                breaches.add(0, day < count ? -1 : 1, true);
            }
            assertThat(breaches.kupiec() > 0.05).as("%d breaches", count).isEqualTo(count >= 2 && count <= 10);
        }
    }
}
