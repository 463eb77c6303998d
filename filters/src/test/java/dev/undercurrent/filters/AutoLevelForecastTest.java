package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.undercurrent.filters.spec.Models;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The forecasts of the model that needs no configuration, on series whose truth is known. Unless a test says otherwise, the noise is 1. */
class AutoLevelForecastTest {
    private static final Rule AUTO = Runs.rule("model: auto-level, events: none");
    private static final ZonedDateTime MONDAY = ZonedDateTime.parse("2018-01-01T00:00Z");
    private static final int ORIGINS = 40;

    /** The root mean square of the forecasts' distance from the truth, and the share of values that their intervals held. */
    private record Score(double error, double coverage) {}

    private static List<Tick> ticks(List<ZonedDateTime> times, IntToDoubleFunction value) {
        return IntStream.range(0, times.size())
                .mapToObj(t -> Tick.of(value.applyAsDouble(t)).at(times.get(t).toInstant()))
                .toList();
    }

    private static List<ZonedDateTime> every(Duration gap, int count) {
        return Stream.iterate(MONDAY, time -> time.plus(gap)).limit(count).toList();
    }

    private static IntToDoubleFunction noisy(IntToDoubleFunction truth) {
        SplittableRandom random = new SplittableRandom(1);
        return t -> truth.applyAsDouble(t) + random.nextGaussian();
    }

    private static Marginal value(ForecastStep step) {
        return step.values().get(0).marginal();
    }

    /** Scores whole paths from origins that are spread over the last third of a series. */
    private static Score score(List<Tick> ticks, IntToDoubleFunction truth, int steps) {
        Series series = new Series("a", AUTO);
        int first = 2 * ticks.size() / 3;
        int stride = Math.max(1, (ticks.size() - steps - first) / ORIGINS);
        List<double[]> found = new ArrayList<>();
        for (int t = 0; t < ticks.size() - steps; t++) {
            series.accept(ticks.get(t), estimate -> {});
            if (t >= first && (t - first) % stride == 0) {
                for (ForecastStep step : series.forecast(ForecastQuery.steps(steps))) {
                    double y = ticks.get(t + step.ahead()).value(0);
                    boolean held = value(step).lower() <= y && y <= value(step).upper();
                    found.add(new double[] {value(step).mean() - truth.applyAsDouble(t + step.ahead()), held ? 1 : 0});
                }
            }
        }
        Score score =
                new Score(Runs.rms(found.size(), k -> found.get(k)[0]), Runs.mean(found.size(), k -> found.get(k)[1]));
        Runs.figure("auto-level %d steps ahead: %s, in %d bytes", steps, score, series.snapshot().length);
        return score;
    }

    private static void assertForecasts(List<ZonedDateTime> times, IntToDoubleFunction truth, int steps, double error) {
        Score score = score(ticks(times, noisy(truth)), truth, steps);
        assertThat(score.error()).isLessThan(error);
        assertThat(score.coverage()).isBetween(0.9, 0.995);
    }

    /** Repeating the last turn would be 1 from the truth. */
    @ParameterizedTest
    @CsvSource({
        "PT1H, 24, 40, 48",
        "PT1H, 168, 12, 168",
        "P1D, 7, 60, 21",
        "PT1M, 60, 60, 120",
        "PT10S, 43.3, 100, 90",
        "PT1S, 300, 40, 600",
        "PT5M, 17, 120, 40"
    })
    void itCarriesASeasonOrACycleForward(Duration gap, double period, int turns, int steps) {
        IntToDoubleFunction truth = t -> 100 + 10 * Math.tanh(2 * Math.sin(2 * Math.PI * t / period));
        assertForecasts(every(gap, (int) (period * turns)), truth, steps, 0.9);
    }

    @Test
    void itFindsACycleInASeriesWithNoTimes() {
        IntToDoubleFunction truth = t -> t % 12 == 3 ? 20 : 0;
        IntToDoubleFunction values = noisy(truth);
        List<Tick> ticks = IntStream.range(0, 900)
                .mapToObj(t -> Tick.of(values.applyAsDouble(t)))
                .toList();
        assertThat(score(ticks, truth, 24).error()).isLessThan(0.7);
    }

    @ParameterizedTest
    @CsvSource({"60, 2", "15, 2", "5, 7"})
    void itTellsWorkingDaysFromWeekends(int minutes, double error) {
        List<ZonedDateTime> times = every(Duration.ofMinutes(minutes), 6 * 7 * 1440 / minutes);
        IntToDoubleFunction truth =
                t -> times.get(t).getDayOfWeek().getValue() <= 5 && times.get(t).getHour() / 9 == 1 ? 100 : 20;
        // Repeating the last day is 26 from the truth.
        assertThat(score(ticks(times, noisy(truth)), truth, 1440 / minutes).error())
                .isLessThan(error);
    }

    @Test
    void ticksWithNoValueAreExpectedAsThePathSays() {
        List<Tick> ticks = ticks(every(Duration.ofHours(1), 548), noisy(t -> 10 * Math.sin(2 * Math.PI * t / 24)));
        Series series = new Series("a", AUTO);
        Runs.feed(series, ticks.subList(0, 500));
        List<ForecastStep> path = series.forecast(ForecastQuery.steps(48));
        List<Estimate> empty = Runs.feed(
                series,
                ticks.subList(500, 548).stream().map(tick -> tick.withValues()).toList());
        assertThat(empty.stream().map(estimate -> estimate.expected().get(0)))
                .containsExactlyElementsOf(
                        path.stream().map(AutoLevelForecastTest::value).toList());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 20})
    void aSeasonThatHasJustComeRoundUpsetsNothing(double amplitude) {
        IntToDoubleFunction truth = t -> 75 + amplitude * Math.sin(2 * Math.PI * t / 24);
        List<Tick> ticks = ticks(every(Duration.ofHours(1), 200), noisy(truth));
        Series series = new Series("a", AUTO);
        for (int t = 0; t < ticks.size(); t++) {
            series.accept(ticks.get(t), estimate -> {});
            for (ForecastStep step : series.forecast(ForecastQuery.at(6, 12))) {
                double error = Math.abs(value(step).mean() - truth.applyAsDouble(t + step.ahead()));
                assertThat(t < (amplitude > 0 ? 48 : 24) || error < 4)
                        .as("%.1f off at step %d", error, t)
                        .isTrue();
            }
        }
    }

    @Test
    void aRareCountIsNotExpectedToStay() {
        double mean = Runs.mean(20, seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            Series series = new Series("a", AUTO);
            Runs.feed(series, ticks(every(Duration.ofDays(1), 200), t -> t == 199 || random.nextInt(10) == 0 ? 1 : 0));
            return value(series.forecast(ForecastQuery.at(30)).get(0)).mean();
        });
        assertThat(mean).isBetween(0.03, 0.25);
    }

    @Test
    void aJobOfFiveMinutesStaysSharp() {
        assertForecasts(every(Duration.ofMinutes(5), 288 * 21), t -> t % 288 == 37 ? 90 : 50, 288, 0.7);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 7})
    void itLearnsTheLastDayOfTheMonth(int daysInAWeek) {
        List<ZonedDateTime> days = every(Duration.ofDays(1), 1100).stream()
                .filter(day -> day.getDayOfWeek().getValue() <= daysInAWeek)
                .toList();
        IntToDoubleFunction truth = t -> t + 1 < days.size()
                        && !days.get(t + 1).getMonth().equals(days.get(t).getMonth())
                ? 130
                : 100;
        assertForecasts(days, truth, 30, 1.5);
    }

    @Test
    void aSeasonGrowsWithTheLevel() {
        IntToDoubleFunction truth =
                t -> 100 * Math.pow(1.01, t) * (t % 12 == 11 ? 1.5 : 1 + 0.2 * Math.sin(Math.PI * t / 6));
        List<ZonedDateTime> months =
                IntStream.range(0, 150).mapToObj(MONDAY::plusMonths).toList();
        // Repeating the last year is 40 from the truth.
        assertThat(score(ticks(months, noisy(truth)), truth, 12).error()).isLessThan(12);
    }

    @ParameterizedTest
    @CsvSource({"PT10M, 186", "PT1M, 700"})
    void aSlowTrendUnderASawtoothIsCarriedForward(Duration gap, int tooth) {
        IntToDoubleFunction truth = t -> 500 + 10.0 * t / tooth + 60.0 * (t % tooth) / tooth;
        // With no trend it would be 20 from the truth, and with no teeth 17.
        assertThat(score(ticks(every(gap, 24 * tooth), noisy(truth)), truth, 3 * tooth)
                        .error())
                .isLessThan(14);
    }

    private static double[] walk(int count, double processSd, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return DoubleStream.iterate(0, level -> level + processSd * random.nextGaussian())
                .limit(count)
                .toArray();
    }

    private static double meanOverOrigins(Rule rule, List<Tick> ticks, ToDoubleFunction<Marginal> figure) {
        List<Estimate> found = Runs.feed(new Series("a", rule), ticks);
        int half = ticks.size() / 2;
        return Runs.mean(
                half,
                t -> figure.applyAsDouble(
                        found.get(half + t).forecast().orElseThrow().observed().get(0)));
    }

    @ParameterizedTest
    @CsvSource({"2, false", "10, false", "100, false", "10, true"})
    void onARandomWalkItsDoubtGrowsAsTheExactFiltersDoes(int steps, boolean cumulative) {
        double[] levels = walk(8000, 0.5, 2);
        List<Tick> ticks = ticks(every(Duration.ofMinutes(5), levels.length), noisy(t -> levels[t]));
        String forecast = "forecast: {steps: " + steps + ", cumulative: " + cumulative + "}";
        Rule exact = Runs.rule("model: {type: local-level, processSd: 0.5, noiseSd: 1}, filter: kalman", forecast);
        assertThat(meanOverOrigins(
                        Runs.rule("model: auto-level", forecast), ticks, band -> band.upper() - band.lower()))
                .isCloseTo(meanOverOrigins(exact, ticks, band -> band.upper() - band.lower()), withinPercentage(20));
    }

    @Test
    void afterASilenceTheDoubtHasGrownAndTheLevelCatchesUpAtOnce() {
        double sd = Runs.mean(8, seed -> {
            double[] levels = walk(4000, 0.2, 2L + seed);
            List<Tick> ticks =
                    new ArrayList<>(ticks(every(Duration.ofMinutes(5), levels.length), noisy(t -> levels[t])));
            ticks.subList(1500, 3999).clear();
            Estimate back = Runs.last(Runs.feed(new Series("a", Runs.rule("model: auto-level")), ticks));
            assertThat(back.events()).isEmpty();
            assertThat(Math.abs(Runs.first(back).mean() - levels[3999])).isLessThan(3);
            return back.expected().get(0).sd();
        });
        assertThat(sd).isCloseTo(0.2 * Math.sqrt(2500), withinPercentage(50));
    }

    @ParameterizedTest
    @CsvSource({
        "-9999, 0, 1",
        "1e38, 0, 1",
        "1e38, 1, 1",
        "-9999, 3, 2",
        "-9999, 0, 9",
        "1e38, 10, 3",
        "65535, 40, 1",
        "-9999, 700, 12",
        "-9999, 300, 30"
    })
    void aCodeLeavesNothingBehind(double code, int first, int count) {
        IntToDoubleFunction truth = t -> 20 + 10 * Math.sin(2 * Math.PI * t / 24);
        List<ZonedDateTime> hours = every(Duration.ofHours(1), 1100);
        List<Tick> clean = ticks(hours, noisy(truth));
        List<Tick> coded = ticks(
                hours,
                t -> t >= first && t < first + count ? code : clean.get(t).value(0));
        assertThat(score(coded, truth, 24).error())
                .isLessThan(1.15 * score(clean, truth, 24).error());
        assertThat(Runs.feed(new Series("a", AUTO), coded).subList(first + count + 100, hours.size()))
                .allMatch(estimate -> Runs.first(estimate).sd() < 2
                        && estimate.expected().get(0).sd() < 4);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void itRecoversFromWildValuesAndGaps(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] wild = {0, -1, 1e-300, 1e100, -1e150, 1e300, -Double.MAX_VALUE, Double.NaN};
        long[] gaps = {0, 1, 3600, 3600, 3600, 3600, 3600, 86_400, 40_000_000};
        Series series = new Series("a", AUTO);
        Instant time = MONDAY.toInstant();
        for (int t = 0; t < 4000; t++) {
            boolean rough = t >= 100 * (seed - 1) && t < 1000;
            time = time.plusSeconds(rough ? gaps[random.nextInt(gaps.length)] : 3600);
            double usual = 20 + 10 * Math.sin(2 * Math.PI * time.getEpochSecond() / 86_400) + random.nextGaussian();
            double value = rough && random.nextInt(4) == 0 ? wild[random.nextInt(wild.length)] : usual;
            series.accept(Tick.of(value).at(time), estimate -> {});
        }
        assertThat(series.forecast(ForecastQuery.steps(48))).hasSize(48).allSatisfy(step -> {
            assertThat(value(step).mean()).isBetween(7.0, 33.0);
            assertThat(value(step).sd()).isBetween(0.5, 5.0);
        });
    }

    @Test
    void aSeriesThatHasNeverBeenNegativeIsNotForecastToBeUntilItIs() {
        SplittableRandom random = new SplittableRandom(1);
        Series series = new Series("a", AUTO);
        Runs.feed(
                series,
                ticks(
                        every(Duration.ofDays(1), 60),
                        t -> Math.max(0, Math.rint(30 - t / 2.0 + 3 * random.nextGaussian()))));
        ForecastQuery query = ForecastQuery.steps(30).quantiles(0.001);
        assertThat(series.forecast(query))
                .allMatch(step -> value(step).lower() >= 0
                        && step.values().get(0).tails().quantiles().get(0.001) >= 0);
        series.accept(Tick.of(-1).at(MONDAY.plusDays(60).toInstant()), estimate -> {});
        assertThat(value(series.forecast(query).get(29)).lower()).isNegative();
    }

    @Test
    void nothingLeavesItsRange() {
        Rule rule = Rule.builder(Models.autoLevel().with("range", Arrays.asList(null, 100)))
                .build();
        SplittableRandom random = new SplittableRandom(1);
        List<Tick> ticks =
                ticks(every(Duration.ofMinutes(1), 200), t -> Math.min(100, 82 + t / 10.0 + random.nextGaussian()));
        Series series = new Series("a", rule);
        assertThat(Runs.feed(series, ticks))
                .allMatch(estimate -> Stream.concat(estimate.expected().stream(), Stream.of(Runs.first(estimate)))
                        .allMatch(band -> band.upper() <= 100));
        assertThat(SmoothedSeries.of("a", rule, ticks).estimates())
                .allMatch(estimate -> Runs.first(estimate).upper() <= 100);
        assertThat(series.forecast(ForecastQuery.steps(100)))
                .allMatch(step -> value(step).upper() == 100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"5", "[0]", "[1, 1]", "[2, 1]", "[low, 1]"})
    void aWrongRangeIsNamed(String range) {
        assertThatThrownBy(() -> Runs.rule("model: {type: auto-level, range: " + range + "}"))
                .hasMessageContaining("range")
                .hasMessageContaining("a lower and a higher number");
    }

    @Test
    void withManyShapesItFitsThirtyTwoKilobytesAndWithNoneFarLess() {
        List<ZonedDateTime> times = every(Duration.ofHours(3), 8 * 400);
        IntToDoubleFunction truth = t -> 100
                + 3 * (t % 8)
                + (t % 56 < 16 ? 9 : 0)
                + 40 * Math.sin(t / 3.0)
                + t / 8 % 365 / 10.0
                + (times.get(t).getDayOfMonth() == 1 ? 60 : 0);
        List<Tick> ticks = ticks(times, noisy(truth));
        Series rich = new Series("a", Runs.rule("model: auto-level"));
        Runs.feed(rich, ticks);
        Series plain = new Series("a", Runs.rule("model: auto-level"));
        Runs.feed(plain, ticks(every(Duration.ofMinutes(5), 8000), noisy(t -> 5)));
        Runs.figure(
                "auto-level takes %d bytes with many shapes, and %d with none",
                rich.snapshot().length, plain.snapshot().length);
        assertThat(rich.snapshot().length).isBetween(24_000, 32_000);
        assertThat(plain.snapshot().length).isLessThan(18_000);
        Runs.assertRestores(Runs.rule("model: auto-level, forecast: {steps: 20}"), ticks.subList(0, 500));
    }
}
