package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

/** Which ticks get in, and in what order. */
class TimeRulesTest {
    private static final Instant START = Instant.parse("2024-03-01T00:00:00Z");

    private final List<Estimate> estimates = new ArrayList<>();

    private static Series series(String settings) {
        return new Series("a", Runs.rule(Examples.LEVEL, "filter: kalman", settings));
    }

    private static Tick at(long seconds) {
        return Tick.of((double) (10 + seconds % 7)).at(START.plusSeconds(seconds));
    }

    private String fate(Series series, Tick tick) {
        return series.accept(tick, estimates::add)
                .map(rejection -> rejection.reason().label())
                .orElse("accepted");
    }

    private List<Long> times() {
        return estimates.stream()
                .map(estimate ->
                        Duration.between(START, estimate.time().orElseThrow()).toSeconds())
                .toList();
    }

    @Test
    void anOlderTickIsLateAndAnEqualOneIsNot() {
        Series series = series("seed: 0");
        assertThat(Stream.of(at(5), at(5), at(4), at(6)).map(tick -> fate(series, tick)))
                .containsExactly("accepted", "accepted", "late", "accepted");
    }

    @Test
    void aRejectedTickChangesNothing() {
        Series series = series("transform: log-return, grace: 2s");
        Stream.of(at(1).numbered(1), at(5).numbered(2)).forEach(tick -> fate(series, tick));
        byte[] before = series.snapshot();
        assertThat(Stream.of(
                                at(0),
                                at(6).numbered(2),
                                Tick.of(0),
                                Tick.of(1, 2),
                                Tick.of(Double.POSITIVE_INFINITY),
                                at(90_000).receivedAt(START))
                        .map(tick -> fate(series, tick)))
                .containsExactly("late", "duplicate", "invalid", "invalid", "invalid", "future");
        assertThat(series.snapshot()).isEqualTo(before);
    }

    @Test
    void aTickWithoutATimeTakesItsArrivalAndIsNeverLateNorMakesOthersSo() {
        Series series = series("interval: 1s");
        assertThat(Stream.of(at(50), Tick.of(1).receivedAt(START), Tick.of(1).receivedAt(START.plusSeconds(99)), at(51))
                        .map(tick -> fate(series, tick)))
                .containsOnly("accepted");
        assertThat(times()).containsExactly(50L, 0L, 99L, 51L);
    }

    @Test
    void graceHoldsTicksUntilTimeHasMovedOnThatFar() {
        Series series = series("grace: 10s");
        Stream.of(at(3), at(1), at(2), at(12)).forEach(tick -> fate(series, tick));
        assertThat(times()).containsExactly(1L, 2L);
        assertThat(fate(series, at(1))).isEqualTo("late");
        Series.restore("a", Runs.rule(Examples.LEVEL, "filter: kalman, grace: 10s"), series.snapshot())
                .release(estimates::add);
        assertThat(times()).containsExactly(1L, 2L, 3L, 12L);
    }

    @Property(tries = 50, seed = "1")
    void ticksShuffledWithinGraceGiveTheEstimatesOfOrderedOnes(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Tick> ordered = LongStream.range(0, 60).mapToObj(TimeRulesTest::at).toList();
        Map<Tick, Double> transitionInto = ordered.stream()
                .collect(Collectors.toMap(tick -> tick, tick -> ordered.indexOf(tick) + random.nextDouble(8)));
        Series held = series("interval: 2s, grace: 8s");
        List<Estimate> found = Runs.feed(
                held,
                ordered.stream()
                        .sorted(Comparator.comparing(transitionInto::get))
                        .toList());
        held.release(found::add);
        assertThat(Runs.texts(found)).isEqualTo(Runs.texts(Runs.feed(series("interval: 2s"), ordered)));
    }

    @Test
    void aFullHoldRefusesTicksUntilOneMakesRoom() {
        Series series = series("grace: 10s, maxHeld: 2");
        assertThat(Stream.of(at(0), at(1), at(2), at(10)).map(tick -> fate(series, tick)))
                .containsExactly("accepted", "accepted", "limit", "accepted");
    }

    @Property(tries = 100, seed = "2")
    void exactlyTheRepeatedSequenceNumbersAreDuplicates(@ForAll List<@LongRange(min = -5, max = 30) Long> numbers) {
        Series series = series("seed: 0");
        Set<Long> seen = new HashSet<>();
        numbers.forEach(number -> assertThat(fate(series, Tick.of(10).numbered(number)))
                .isEqualTo(seen.add(number) ? "accepted" : "duplicate"));
    }

    @Test
    void aBatchSentAgainIsAllDuplicatesButACounterMayStartAgain() {
        Series series = series("seed: 0");
        LongStream.range(0, 3000).forEach(number -> fate(series, at(number).numbered(number)));
        assertThat(LongStream.range(0, 3000)
                        .mapToObj(number -> fate(series, at(number).numbered(number))))
                .containsOnly("duplicate");
        assertThat(LongStream.range(0, 3000)
                        .mapToObj(number -> fate(series, at(5000 + number).numbered(number))))
                .containsOnly("accepted");
    }

    @Test
    void aRandomWalksVarianceGrowsWithTheGapHoweverLong() {
        Series series = series("interval: 2ms");
        fate(series, Tick.of().at(START));
        fate(series, Tick.of().at(START.plusMillis(1)));
        fate(series, Tick.of().at(START.plusMillis(1).plusSeconds(2_000_000_000L)));
        assertThat(Runs.first(estimates.get(1)).sd()).isCloseTo(Math.sqrt(4 + 0.25 / 2), within(1e-12));
        assertThat(Runs.first(estimates.get(2)).sd()).isCloseTo(Math.sqrt(0.25e12), withinPercentage(1e-6));
    }
}
