package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The times of a forecast's steps, against the ticks that the same calendar goes on to give. */
class ForecastTimesTest {
    private static final String LEVEL = "model: {type: local-level, processSd: 1, noiseSd: 1}";
    private static final String KALMAN = "filter: kalman";
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final String IN_NEW_YORK = "model: {type: auto-level, zone: America/New_York}";
    private static final ZonedDateTime MONDAY = ZonedDateTime.parse("2021-01-04T00:00:00Z");
    private static final Predicate<ZonedDateTime> WEEKDAY =
            time -> time.getDayOfWeek().getValue() <= 5;

    private static List<Instant> times(
            ZonedDateTime start, UnaryOperator<ZonedDateTime> next, Predicate<ZonedDateTime> open, int count) {
        return Stream.iterate(start, next)
                .filter(open)
                .limit(count)
                .map(ZonedDateTime::toInstant)
                .toList();
    }

    private static List<Instant> businessDays(int count) {
        return times(MONDAY, time -> time.plusDays(1), WEEKDAY, count);
    }

    private static Series fed(Rule rule, List<Instant> times) {
        Series series = new Series("s", rule);
        times.forEach(time -> series.accept(Tick.of(1).at(time), estimate -> {}));
        return series;
    }

    private static List<Instant> ahead(Series series, int steps) {
        return series.forecast(ForecastQuery.steps(steps)).stream()
                .map(step -> step.time().orElseThrow())
                .toList();
    }

    /** From each tick in a range, the path has the times of all the rest, also after a restore. */
    private static void foresees(Rule rule, List<Instant> times, int from, int to) {
        Series series = fed(rule, times.subList(0, from));
        for (int seen = from; seen < to; seen++) {
            series = Series.restore("s", rule, series.snapshot());
            assertThat(ahead(series, times.size() - seen))
                    .as("after %s", times.get(seen - 1))
                    .isEqualTo(times.subList(seen, times.size()));
            series.accept(Tick.of(1).at(times.get(seen)), estimate -> {});
        }
    }

    @Test
    void evenTicksGoOnEvenly() {
        for (Duration gap :
                List.of(Duration.ofMillis(100), Duration.ofSeconds(3601), Duration.ofDays(7), Duration.ofDays(30))) {
            foresees(Runs.rule(LEVEL, KALMAN), times(MONDAY, time -> time.plus(gap), any -> true, 60), 2, 40);
        }
    }

    @Test
    void aMondayFollowsAFriday() {
        foresees(Runs.rule(LEVEL, KALMAN), businessDays(80), 11, 40);
        foresees(Runs.rule(LEVEL, KALMAN, "interval: 1d"), businessDays(80), 11, 40);
    }

    @Test
    void holidaysAndOutagesCloseNothing() {
        List<Instant> days = new ArrayList<>(businessDays(120));
        days.subList(50, 72).clear();
        days.remove(39);
        days.remove(34);
        foresees(Runs.rule(LEVEL, KALMAN), days, 49, 70);
    }

    @Test
    void aShopThatStartsToOpenAtWeekendsIsFollowed() {
        ZonedDateTime change = MONDAY.plusWeeks(5);
        List<Instant> days = times(MONDAY, time -> time.plusDays(1), WEEKDAY.or(change::isBefore), 60);
        foresees(Runs.rule(LEVEL, KALMAN), days, 32, 45);
    }

    @Test
    void theOpenFollowsTheCloseAcrossAChangeOfTheClocks() {
        Predicate<ZonedDateTime> trading = time -> {
            int minute = time.getHour() * 60 + time.getMinute();
            return minute >= 9 * 60 + 30 && minute <= 16 * 60;
        };
        ZonedDateTime start = MONDAY.plusWeeks(6).withZoneSameLocal(NEW_YORK);
        int week = 5 * 27;
        foresees(
                Runs.rule(IN_NEW_YORK),
                times(start, time -> time.plusMinutes(15), WEEKDAY.and(trading), 5 * week),
                3 * week - 5,
                3 * week + 30);
    }

    @Test
    void daysFollowTheLocalClockUnlessTheyHaveKeptToUtc() {
        Rule rule = Runs.rule(IN_NEW_YORK);
        foresees(rule, times(MONDAY.withZoneSameLocal(NEW_YORK), time -> time.plusDays(1), WEEKDAY, 250), 45, 55);
        foresees(rule, businessDays(250), 52, 58);
    }

    @Test
    void monthsAreMonths() {
        ZonedDateTime first = ZonedDateTime.parse("2019-01-01T00:00:00Z");
        for (int months : new int[] {1, 3, 12}) {
            for (int daysBefore : new int[] {0, 1, -14}) {
                List<Instant> times = IntStream.range(0, 30)
                        .mapToObj(k -> first.plusMonths((long) k * months)
                                .minusDays(daysBefore)
                                .toInstant())
                        .toList();
                foresees(Runs.rule(LEVEL, KALMAN), times, 2, 16);
            }
        }
        foresees(
                Runs.rule(LEVEL, KALMAN, "interval: 30d"),
                times(first, time -> time.plusMonths(1), any -> true, 20),
                2,
                8);
    }

    @Test
    void anIntervalOtherThanTheUsualGapIsTheStep() {
        List<Instant> days = businessDays(30);
        assertThat(ahead(fed(Runs.rule(LEVEL, KALMAN, "interval: 12h"), days), 4)
                        .get(3))
                .isEqualTo(days.get(29).plus(Duration.ofDays(2)));
    }

    @Test
    void jitterAndRandomArrivalsGiveTheirMeanGap() {
        Random random = new Random(1);
        List<Instant> jittered = IntStream.range(0, 200)
                .mapToObj(k -> MONDAY.toInstant().plusMillis(15_000L * (k < 190 ? k : k + 5000) + random.nextInt(400)))
                .toList();
        List<Instant> arrivals = times(
                MONDAY, time -> time.plusNanos((long) (-15e9 * StrictMath.log(random.nextDouble()))), any -> true, 200);
        assertThat(Duration.between(
                                jittered.get(199),
                                ahead(fed(Runs.rule(LEVEL, KALMAN), jittered), 1)
                                        .get(0))
                        .toMillis())
                .isBetween(14_950L, 15_050L);
        assertThat(Duration.between(
                                arrivals.get(199),
                                ahead(fed(Runs.rule(LEVEL, KALMAN), arrivals), 1)
                                        .get(0))
                        .toMillis())
                .isBetween(10_000L, 20_000L);
    }

    @Test
    void aStepOverAWeekendIsWhatAnEmptyTickThereWouldBe() {
        for (String model : List.of(LEVEL, "model: {type: structural, processSd: 1, noiseSd: 1}")) {
            List<Instant> days = businessDays(40);
            Series series = fed(Runs.rule(model, KALMAN, "interval: 1d"), days.subList(0, 30));
            List<ForecastStep> path = series.forecast(ForecastQuery.steps(10));
            for (ForecastStep step : path) {
                series.accept(
                        Tick.of().at(days.get(29 + step.ahead())),
                        real -> assertThat(Objects.requireNonNull(step.state().get("level"))
                                        .sd())
                                .isCloseTo(
                                        Objects.requireNonNull(real.state().get("level"))
                                                .sd(),
                                        within(1e-9)));
            }
        }
    }

    @Test
    void thereIsNoTimeWithoutTimesOrBeyondTheYear9999() {
        Series series = new Series("s", Runs.rule(LEVEL, KALMAN));
        series.accept(Tick.of(1), estimate -> {});
        assertThat(series.forecast(ForecastQuery.steps(1)).get(0).time()).isEmpty();
        Series yearly = fed(Runs.rule(LEVEL, KALMAN), times(MONDAY, time -> time.plusYears(1), any -> true, 5));
        assertThat(yearly.forecast(ForecastQuery.at(10, 10_000)))
                .extracting(step -> step.time().isPresent())
                .containsExactly(true, false);
    }
}
