package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.Incident.Direction;
import dev.undercurrent.filters.Incident.Reason;
import dev.undercurrent.filters.Incident.Severity;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The trouble that operators want to hear of, in series that are made with it at known ticks. */
class AnomaliesTest {
    /** A Monday. */
    private static final Instant START = Instant.parse("2021-01-04T00:00:00Z");

    private static final int MINUTE = 60;
    private static final int HOUR = 3600;
    private static final int DAY = 86_400;

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Incident> records = new ArrayList<>();
    private final List<Estimate> estimates = new ArrayList<>();
    private String rule = "model: auto-level";

    private List<Tick> ticks(int gap, int count, IntToDoubleFunction value) {
        return IntStream.range(0, count)
                .mapToObj(t -> Tick.of(value.applyAsDouble(t)).at(START.plusSeconds((long) gap * t)))
                .toList();
    }

    private void run(int gap, int count, IntToDoubleFunction value) {
        Series series = new Series("shop", Runs.rule(rule));
        series.onIncident(records::add);
        estimates.addAll(Runs.feed(series, ticks(gap, count, value)));
    }

    private double noise() {
        return random.nextGaussian();
    }

    private static boolean during(int tick, int first, int length) {
        return tick >= first && tick < first + length;
    }

    /** Requests at some seconds after the start: 100 at night, 1,000 in the afternoon, and half of that at weekends. */
    private static double traffic(long seconds) {
        double daylight = Math.max(0, Math.sin(Math.PI * ((double) (seconds % DAY) / HOUR - 5) / 18));
        return (100 + 900 * daylight * daylight) * (seconds / DAY % 7 >= 5 ? 0.5 : 1);
    }

    private List<Incident> openedFrom(int step) {
        return records.stream()
                .filter(record -> record.open() && record.step() >= step)
                .toList();
    }

    private List<Long> stepsFrom(int step) {
        return openedFrom(step).stream().map(Incident::step).toList();
    }

    private Incident closingOf(Incident opening) {
        return records.stream()
                .filter(record -> !record.open() && record.id().equals(opening.id()))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void anHourOfNothingAtNightASlowFallAndADayWithoutTrafficAreEachToldWhileTheyLast() {
        int day = 96;
        int night = 24 * day + 12;
        int fall = 28 * day + 52;
        int wednesday = 30 * day;
        run(900, 35 * day, t -> {
            double share = during(t, night, 4) ? 0 : during(t, fall, 24) ? Math.max(0.6, 1 - 0.05 * (t - fall)) : 1;
            return share * (during(t, wednesday, day) ? 100 : traffic(900L * t)) * (1 + 0.05 * noise());
        });
        List<Incident> found = openedFrom(21 * day);
        assertThat(found).hasSize(3).allMatch(record -> record.direction().orElseThrow() == Direction.DOWN);
        assertThat(found.get(0).step()).isEqualTo(night);
        assertThat(found.get(1).step()).isBetween(fall + 1L, fall + 12L);
        assertThat(found.get(2).step()).isBetween(wednesday + 20L, wednesday + 40L);
        assertThat(closingOf(found.get(1)).step()).isGreaterThan(fall + 24);
        assertThat(closingOf(found.get(2)).step()).isGreaterThan(wednesday + 80);
        assertThat(found.get(2).startedAt().orElseThrow())
                .isBefore(found.get(2).time().orElseThrow());
        assertThat(found.get(2).message())
                .matches("shop has been lower than usual since 2021-02-03 0.* Expected about [2-5]\\d\\d from .*");
    }

    @Test
    void anOutageThatLastsThroughTheNightIsOneIncident() {
        int start = 22 * 96 + 60;
        run(900, 24 * 96, t -> during(t, start, 72) ? 0 : traffic(900L * t) * (1 + 0.05 * noise()));
        Incident outage = openedFrom(21 * 96).get(0);
        assertThat(stepsFrom(21 * 96)).containsExactly((long) start);
        assertThat(outage.severity()).isEqualTo(Severity.CRITICAL);
        assertThat(closingOf(outage).ending().orElseThrow().endedAt()).contains(START.plusSeconds(900L * (start + 72)));
    }

    @Test
    void aNightlyJobIsLearnedAndIsMissedWhenItDoesNotRun() {
        int missed = 16 * 288 + 24;
        int misplaced = 20 * 288 + 168;
        run(300, 24 * 288, t -> {
            boolean runs = (during(t % 288, 24, 6) && !during(t, missed, 6)) || during(t, misplaced, 6);
            return 20 + (runs ? 60 : 0) + noise();
        });
        assertThat(openedFrom(10 * 288))
                .extracting(Incident::step, record -> record.direction().orElseThrow())
                .containsExactly(tuple((long) missed, Direction.DOWN), tuple((long) misplaced, Direction.UP));
    }

    @Test
    void aJobThatHasAlwaysRunPagesOnlyInItsFirstNight() {
        run(300, 21 * 288, t -> (during(t % 288, 24, 12) ? 80 : 10) + noise());
        assertThat(stepsFrom(0)).containsExactly(24L);
    }

    @Test
    void aJobThatStartsAtNoFixedMinuteSoonStopsPaging() {
        int[] starts = random.ints(28, 18, 31).toArray();
        run(300, 28 * 288, t -> (during(t % 288, starts[t / 288], 12) ? 80 : 10) + noise());
        assertThat(stepsFrom(10 * 288)).hasSizeLessThanOrEqualTo(1);
    }

    @Test
    void aWeeklyJobIsMissedWhenItDoesNotRun() {
        int week = 7 * 288;
        run(300, 5 * week, t -> (during(t % week, 600, 24) && t < 4 * week ? 80 : 10) + noise());
        assertThat(stepsFrom(3 * week)).singleElement().matches(step -> Math.abs(step - 4L * week - 600) < 6);
    }

    @ParameterizedTest
    @CsvSource({"'{}', 2", "'{holdOff: 30}', 1"})
    void aBlipDoesNotHideTheOutageAfterItUnlessTheRuleSetsAHoldOff(String events, int count) {
        rule += ", events: " + events;
        run(300, 2000, t -> (t == 1500 ? 200 : during(t, 1520, 70) ? 0 : 100) + noise());
        assertThat(stepsFrom(0)).isEqualTo(List.of(1500L, 1520L).subList(0, count));
    }

    @Test
    void aLongOutageCrossesABoundAtOnceAndItsEndRaisesNothing() {
        rule += ", events: {below: 20}";
        int start = 22 * 96 + 40;
        run(900, 27 * 96, t -> during(t, start, 2 * 96 + 16) ? 0 : traffic(900L * t) * (1 + 0.05 * noise()));
        assertThat(openedFrom(21 * 96))
                .extracting(Incident::kind, Incident::step)
                .containsExactly(tuple(Event.Kind.ANOMALY, (long) start), tuple(Event.Kind.BELOW, start + 1L));
    }

    @Test
    void mutedTimeDoesNotCountTowardsAcceptance() {
        rule += ", mute: [{from: '2021-01-14T01:00:00Z', to: '2021-01-16T00:00:00Z'}]";
        run(300, 13 * 288, t -> (during(t, 10 * 288, 2 * 288 + 20) ? 20 : 100) + noise());
        assertThat(closingOf(records.get(0)).ending().orElseThrow().reason()).isEqualTo(Reason.RECOVERED);
    }

    @Test
    void aJobThatIsNewPagesFourTimesAndThenBelongsToThePattern() {
        run(HOUR, 50 * 24, t -> 20 + (t > 20 * 24 && t % 24 == 2 ? 60 : 0) + noise());
        assertThat(stepsFrom(100)).containsExactly(482L, 506L, 530L, 554L);
        assertThat(estimates.get(49 * 24 + 2).expected().get(0).mean()).isCloseTo(80, within(10.0));
    }

    @Test
    void aMonthsEndThatStaysQuietIsAnAnomalyAndTheOthersAreNone() {
        LocalDate quiet = LocalDate.of(2022, 6, 30);
        LocalDate first = LocalDate.ofInstant(START, ZoneOffset.UTC);
        run(DAY, 730, t -> {
            LocalDate date = first.plusDays(t);
            boolean busy = date.getDayOfMonth() == date.lengthOfMonth() && !date.equals(quiet);
            return (busy ? 3000 : 1000) + 40 * noise();
        });
        assertThat(stepsFrom(200)).containsExactly(quiet.toEpochDay() - first.toEpochDay());
    }

    @ParameterizedTest
    @CsvSource({"86400, 1", "3600, 1", "300, 12"})
    void theSixthOutageIsFoundAsTheFirstWas(int gap, int stretch) {
        List<Long> outages = IntStream.of(120, 134, 290, 380, 563, 680)
                .mapToObj(tick -> (long) tick * stretch)
                .toList();
        run(gap, 730 * stretch, t -> outages.contains((long) t) ? 0 : 1000 + 100 * noise());
        assertThat(stepsFrom(60)).isEqualTo(outages);
    }

    @Test
    void aGreatSpikeHidesNeitherASmallerOneNorAFall() {
        run(300, 3000, t -> (t == 900 ? 1e6 : t == 970 || t == 1500 ? 200 : t == 2000 ? 50 : 100) + 3 * noise());
        assertThat(stepsFrom(0)).containsExactly(900L, 970L, 1500L, 2000L);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 4, 6, 20})
    void aCodeAmongTheFirstValuesHidesNothingLater(int at) {
        run(MINUTE, 3000, t -> t == at ? 1e30 : 100 + (t == 2500 ? 30 : 0) + noise());
        assertThat(stepsFrom(2000)).containsExactly(2500L);
    }

    @Test
    void anOutageDoesNotTeachTheSeasons() {
        int outage = 15 * 24 + 12;
        run(HOUR, 24 * 24, t -> during(t, outage, 4) ? 0 : traffic((long) HOUR * t) * (1 + 0.02 * noise()));
        assertThat(stepsFrom(14 * 24)).containsExactly((long) outage);
        for (int later : new int[] {outage + 24, outage + 7 * 24}) {
            assertThat(estimates.get(later).expected().get(0).mean())
                    .isCloseTo(traffic((long) HOUR * later), within(70.0));
        }
    }

    @ParameterizedTest
    @CsvSource({"'{}', 288", "'{acceptAfter: 2h}', 24"})
    void aLastingChangeIsAcceptedAndTheReturnFromItIsNoAnomalyButTheNextChangeIs(String events, int ticks) {
        rule += ", events: " + events;
        run(300, 4000, t -> (during(t, 1500, 900) || during(t, 3500, 10) ? 20 : 50) + noise());
        assertThat(stepsFrom(0)).containsExactly(1500L, 3500L);
        assertThat(closingOf(records.get(0)))
                .extracting(
                        Incident::step, record -> record.ending().orElseThrow().reason())
                .containsExactly(1500L + ticks, Reason.ACCEPTED);
    }

    @ParameterizedTest
    @ValueSource(doubles = {3, 6, 60})
    void aShiftOfAnySizeStaysOpenUntilItEnds(double size) {
        run(MINUTE, 3000, t -> 40 + (during(t, 2000, 300) ? size : 0) + noise());
        assertThat(records).extracting(Incident::open).containsExactly(true, false);
        assertThat(records.get(0).step()).isBetween(2000L, 2020L);
        assertThat(records.get(1).step()).isBetween(2300L, 2345L);
    }

    @Test
    void aLoneErrorAmongZerosIsNeitherAnAnomalyNorALostTrackButABurstIsAnAnomaly() {
        Set<Integer> lone = Set.of(700, 2000, 2900);
        run(MINUTE, 4000, t -> during(t, 3500, 10) ? 6 : lone.contains(t) ? 1 : 0);
        assertThat(openedFrom(0))
                .extracting(Incident::step, Incident::kind)
                .containsExactly(tuple(3500L, Event.Kind.ANOMALY));
    }

    @Test
    void aFallThatIsNotAskedForRaisesNothingAtEitherEndAndHidesNoRise() {
        rule += ", events: {direction: up}";
        run(
                MINUTE,
                3000,
                t -> (during(t, 1800, 60) || during(t, 2000, 20) ? 30 : during(t, 2025, 9) ? 190 : 100) + 4 * noise());
        assertThat(stepsFrom(0)).containsExactly(2025L);
    }

    @Test
    void aSteadyTrendIsNoAnomalyAndASpikeOnItEnds() {
        run(300, 7000, t -> 0.05 * t + (during(t, 6000, 5) ? 20 : 0) + noise());
        assertThat(records).extracting(Incident::step).containsExactly(6000L, 6034L);
    }

    @Test
    void ticksWithoutTimesCountAsAMinuteApart() {
        Series series = new Series("shop", Runs.rule(rule));
        series.onIncident(records::add);
        Runs.run(
                series,
                Runs.scalars(IntStream.range(0, 4000)
                        .mapToDouble(t -> (t < 2000 ? 0 : 50) + noise())
                        .toArray()));
        assertThat(records).extracting(Incident::step).containsExactly(2000L, 2000L + 24 * 60);
    }

    @Test
    void aSeriesThatIsRestoredAtEveryTickFindsTheSame() {
        rule += ", events: {acceptAfter: 12h}";
        Runs.assertRestores(
                Runs.rule(rule),
                ticks(HOUR, 300, t -> (t % 24 == 2 ? 60 : 0) + (during(t, 150, 60) ? 80 : 20) + noise()));
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"0.001, 60", "0.01, 3600", "0.1, 1", "1, 86400", "10, 300"})
    void aNoisyRandomWalkGivesAtMostFiveIncidentsInAHundredThousandTicks(double varianceRatio, int gap) {
        double[] level = {100};
        run(gap, 100_000, t -> {
            level[0] += Math.sqrt(varianceRatio) * noise();
            return level[0] + noise();
        });
        Runs.figure(
                "incidents in 100,000 ticks at a variance ratio of %s: %d",
                varianceRatio, stepsFrom(0).size());
        assertThat(stepsFrom(0)).hasSizeLessThanOrEqualTo(5);
    }
}
