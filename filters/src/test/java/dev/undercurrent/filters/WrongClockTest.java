package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ticks that are dated far ahead, and how they are told from a real gap and from ticks that are sent again. */
class WrongClockTest {
    private static final Instant START = Instant.parse("2024-03-01T00:00:00Z");
    private static final Duration MONTH = Duration.ofDays(30);
    private static final String KALMAN = Examples.LEVEL + ", filter: kalman";
    private static final String TIMED = KALMAN + ", interval: 1m";
    private static final int COUNT = 120;

    private final List<Estimate> estimates = new ArrayList<>();

    /** One tick a minute. */
    private static List<Tick> ticks() {
        Random random = new Random(1);
        List<Tick> ticks = new ArrayList<>();
        IntStream.range(0, COUNT)
                .forEach(t -> ticks.add(Tick.of(10 + random.nextGaussian()).at(minute(t))));
        return ticks;
    }

    private static Instant minute(int minutes) {
        return START.plusSeconds(60L * minutes);
    }

    private static List<Tick> edited(List<Tick> ticks, int from, int to, UnaryOperator<Tick> edit) {
        List<Tick> copy = new ArrayList<>(ticks);
        copy.subList(from, to).replaceAll(edit);
        return copy;
    }

    private static UnaryOperator<Tick> ahead(Duration by) {
        return tick -> tick.at(tick.time().orElseThrow().plus(by));
    }

    private static Tick punctual(Tick tick) {
        return tick.receivedAt(tick.time().orElseThrow().plusSeconds(1));
    }

    private List<String> fates(Series series, List<Tick> ticks) {
        return ticks.stream()
                .map(tick -> series.accept(tick, estimates::add)
                        .map(rejection -> rejection.reason().label())
                        .orElse("accepted"))
                .toList();
    }

    private static List<Estimate> run(String rule, List<Tick> ticks) {
        return Runs.feed(new Series("a", Runs.rule(rule)), ticks);
    }

    static Stream<Arguments> faults() {
        return Stream.of(KALMAN, TIMED, TIMED + ", grace: 3m", "model: auto-level")
                .flatMap(rule -> Stream.of(0, 1, 2, 50)
                        .flatMap(first -> Stream.of(1, 3).map(count -> Arguments.of(rule, first, count))));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void noTickIsLostAndTheSeriesEndsWhereItWouldHave(String rule, int first, int count) {
        // A series that has had only one tick keeps no checkpoint, and starts afresh.
        int firstUnused = first == 1 ? 0 : first;
        Estimate sound = Runs.last(run(rule, edited(ticks(), firstUnused, first + count, Tick::withValues)));
        for (Duration by : List.of(Duration.ofHours(1), MONTH)) {
            List<Tick> ticks = edited(ticks(), first, first + count, ahead(by));
            Estimate found = Runs.last(run(rule, ticks));
            assertThat(found.time()).isEqualTo(sound.time());
            Runs.assertClose(Runs.first(found), Runs.first(sound), 0.25);
            Runs.assertRestores(Runs.rule(rule), ticks);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                KALMAN + ", smoothing: {lag: 5}",
                TIMED + ", transform: difference",
                Examples.SEASONAL + ", interval: 1m",
                "model: {type: local-trend, processSd: 0.3, slopeSd: 0.05, noiseSd: 1}, filter: kalman, interval: 1m",
                "model: local-level, learning: online-em, filter: {particles: 50}"
            })
    void laterEstimatesAreThoseOfTicksWithNoValueInPlaceOfTheWrongOnes(String rule) {
        List<Estimate> found = run(rule, edited(ticks(), 50, 53, ahead(MONTH)));
        List<Estimate> blank =
                run(rule, edited(ticks(), 50, 53, tick -> Tick.of().at(minute(49))));
        assertThat(found.subList(53, COUNT)).isEqualTo(blank.subList(53, COUNT));
    }

    @Test
    void smoothingTakesTheWrongTicksAsMissing() {
        Rule rule = Runs.rule(TIMED);
        SmoothedSeries found = SmoothedSeries.of("a", rule, edited(ticks(), 50, 52, ahead(MONTH)));
        SmoothedSeries blank = SmoothedSeries.of(
                "a", rule, edited(ticks(), 50, 52, tick -> Tick.of().at(minute(49))));
        assertThat(found.estimates()).hasSize(COUNT).isEqualTo(blank.estimates());
        assertThat(SmoothedSeries.of("a", rule, edited(ticks(), 0, 1, ahead(MONTH)))
                        .estimates())
                .hasSize(COUNT)
                .first()
                .matches(estimate -> estimate.status() == Status.MISSING);
    }

    @Test
    void wrongTicksMayEachHaveAnotherDateAndFollowARealGap() {
        List<Tick> ticks = edited(ticks(), 40, COUNT, ahead(Duration.ofDays(2)));
        ticks = edited(ticks, 43, 46, ahead(MONTH));
        ticks = edited(ticks, 44, 46, ahead(MONTH));
        ticks = edited(ticks, 45, 46, ahead(MONTH.multipliedBy(12)));
        assertThat(run(TIMED, ticks).get(46).status()).isEqualTo(Status.OK);
    }

    @Test
    void aFirstTickAt1970DoesNotHideALaterWrongOne() {
        List<Tick> ticks = edited(edited(ticks(), 0, 1, tick -> tick.at(Instant.EPOCH)), 20, 21, ahead(MONTH));
        assertThat(fates(new Series("a", Runs.rule(KALMAN)), ticks)).containsOnly("accepted");
    }

    @Test
    void aTickThatIsOnlyALittleAheadCostsAFewTicks() {
        for (int minutes = 1; minutes < 20; minutes++) {
            List<Tick> ticks = edited(ticks(), 50, 51, ahead(Duration.ofMinutes(minutes)));
            assertThat(Collections.frequency(fates(new Series("a", Runs.rule(KALMAN)), ticks), "late"))
                    .isLessThanOrEqualTo(6);
        }
    }

    @Test
    void graceStillSortsTicksWhileAWrongOneIsHeld() {
        List<Tick> ticks = edited(ticks(), 50, 51, ahead(MONTH));
        Collections.swap(ticks, 70, 71);
        Series series = new Series("a", Runs.rule(TIMED, "grace: 3m"));
        assertThat(fates(series, ticks)).containsOnly("accepted");
        assertThat(estimates.stream().map(each -> each.time().orElseThrow())).isSorted();
    }

    @Test
    void aWrongTickThatASilenceReleasesIsUndoneToo() {
        Series series = new Series("a", Runs.rule(TIMED, "grace: 10s"));
        for (Tick tick : edited(ticks(), 50, 51, ahead(MONTH))) {
            assertThat(fates(series, List.of(tick))).containsOnly("accepted");
            series.release(estimates::add);
        }
        assertThat(estimates).hasSize(COUNT);
    }

    @Test
    void wrongTicksCannotFillTheHold() {
        Series series = new Series("a", Runs.rule(TIMED, "grace: 2m, maxHeld: 2"));
        assertThat(fates(series, edited(ticks(), 50, 52, ahead(MONTH)))).containsOnly("accepted");
        assertThat(series.held()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 30})
    void arrivalTimesShowAClockThatIsWrongForLong(int first) {
        List<Tick> live = edited(ticks(), 0, COUNT, WrongClockTest::punctual);
        List<Tick> ticks = edited(live, first, first + 60, ahead(Duration.ofHours(23)));
        assertThat(Runs.last(run(TIMED, ticks)).step()).isEqualTo(COUNT - 1);
        Runs.assertRestores(Runs.rule(TIMED, "smoothing: {lag: 20}"), ticks);
    }

    @Test
    void aClockThatAlsoDatesTheArrivalIsUndone() {
        List<Tick> ticks = edited(edited(ticks(), 50, 52, ahead(MONTH)), 0, COUNT, WrongClockTest::punctual);
        assertThat(fates(new Series("a", Runs.rule(TIMED)), ticks)).containsOnly("accepted");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 50, 51, 53, COUNT})
    void ticksThatAreSentAgainAreLateAndChangeNothingAroundARealGap(int sent) {
        List<Tick> ticks = edited(ticks(), 50, COUNT, ahead(MONTH));
        Series series = new Series("a", Runs.rule(TIMED));
        fates(series, ticks.subList(0, sent));
        byte[] before = series.snapshot();
        assertThat(fates(series, ticks.subList(0, sent - 1))).containsOnly("late");
        assertThat(series.snapshot()).isEqualTo(before);
        fates(series, ticks.subList(sent, COUNT));
        assertThat(estimates).isEqualTo(run(TIMED, ticks));
    }

    @Test
    void anUndoneTickIsStillADuplicate() {
        List<Tick> ticks = edited(ticks(), 50, 51, ahead(MONTH));
        List<Tick> numbered = IntStream.range(0, COUNT)
                .mapToObj(t -> ticks.get(t).numbered(t))
                .toList();
        Series series = new Series("a", Runs.rule(TIMED));
        assertThat(fates(series, numbered)).containsOnly("accepted");
        assertThat(fates(series, numbered)).containsOnly("duplicate");
    }

    @Test
    void theBacklogOfAnOutageIsLateOnceTheSeriesHasGoneOnOrItsTicksHaveComeOnTime() {
        List<Tick> all = ticks();
        Series settled = new Series("a", Runs.rule(TIMED));
        fates(settled, all.subList(0, 30));
        int size = settled.snapshot().length;
        fates(settled, all.subList(90, COUNT));
        assertThat(fates(settled, all.subList(30, 90))).containsOnly("late");
        // All that is left of the outage is its two ends and a count, in case it comes again next week.
        assertThat(settled.snapshot()).hasSize(size + 2 * Long.BYTES + 1);

        Series live = new Series("a", Runs.rule(TIMED));
        fates(live, edited(all, 0, COUNT, WrongClockTest::punctual).subList(0, 30));
        fates(live, List.of(punctual(all.get(90))));
        assertThat(fates(
                        live,
                        edited(all, 30, 90, tick -> tick.receivedAt(minute(91))).subList(30, 90)))
                .containsOnly("late");
    }

    @Test
    void historyFromBeforeTheFirstTickIsLateOnceThereAreAFew() {
        Series series = new Series("a", Runs.rule(KALMAN));
        fates(series, ticks().subList(100, 106));
        assertThat(fates(series, ticks().subList(0, 100))).containsOnly("late");
    }

    @Test
    void dailyTicksThatRunBackwardsAreLate() {
        List<Tick> ticks = IntStream.range(0, 30)
                .mapToObj(day -> Tick.of(10).at(START.minus(Duration.ofDays(day))))
                .toList();
        assertThat(Collections.frequency(fates(new Series("a", Runs.rule(KALMAN)), ticks), "late"))
                .isGreaterThanOrEqualTo(25);
    }
}
