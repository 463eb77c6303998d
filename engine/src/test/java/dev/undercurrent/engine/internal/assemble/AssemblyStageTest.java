package dev.undercurrent.engine.internal.assemble;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.MemoryDriver;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.engine.internal.order.Watermarks;
import dev.undercurrent.engine.internal.stage.InputProgress;
import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Status;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AssemblyStageTest {
    private static final String RULE =
            "series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman%s}]\n";
    private static final String COUNTS = RULE.formatted("") + "windows: [{every: 1s, take: count, idleAfter: 20s}]";
    private static final String GROUP =
            "groups: [{name: g, values: [a, b], every: 1s, idleAfter: 20s}]\nseries: [{model: auto-joint}]";

    private static void send(MemoryDriver driver, String series, int from, int to) {
        IntStream.range(from, to)
                .forEach(second ->
                        driver.send("observations", 0, series, MemoryDriver.tick(second, 1 + second * 7 % 5)));
    }

    private static void passSeconds(MemoryDriver driver, int seconds) {
        IntStream.range(0, 4 * seconds).forEach(any -> driver.pass(Duration.ofMillis(250)));
    }

    private static List<Long> ticks(MemoryDriver driver) {
        return driver.estimates().stream()
                .map(estimate -> estimate.ticks().orElseThrow())
                .toList();
    }

    @Test
    void aProducerThatSendsInBatchesLosesNothingAndOneThatStopsGivesEmptyWindows() {
        MemoryDriver driver = new MemoryDriver(COUNTS);
        for (int batch = 0; batch < 6; batch++) {
            passSeconds(driver, 10);
            send(driver, "x", 10 * batch, 10 * batch + 10);
        }
        passSeconds(driver, 20);
        assertThat(ticks(driver)).hasSize(59).containsOnly(1L);
        passSeconds(driver, 3);
        assertThat(ticks(driver)).containsExactly(1L, 0L, 0L);
        assertThat(driver.rejections()).isEmpty();
    }

    @Test
    void aFeedThatHasFallenBehindLosesOnlyWhatTheIdleClockHasPassed() {
        MemoryDriver driver = new MemoryDriver(COUNTS);
        send(driver, "x", 0, 1);
        passSeconds(driver, 30);
        for (int second = 1; second < 40; second++) {
            send(driver, "x", second, second + 1);
            passSeconds(driver, 1);
        }
        assertThat(driver.rejections()).hasSize(9).containsOnly(Rejection.Reason.LATE);
    }

    @Test
    void noClockRunsOnWhileTheInputIsBehindNorStraightAfter() {
        AtomicBoolean behind = new AtomicBoolean(true);
        MemoryDriver driver = new MemoryDriver(COUNTS, Map.of(), new WatermarkSource() {
            @Override
            public Optional<Watermarks> current() {
                return Optional.empty();
            }

            @Override
            public long caughtUpTo(long now) {
                return behind.get() ? InputProgress.UNKNOWN : now;
            }
        });
        send(driver, "x", 0, 1);
        passSeconds(driver, 100);
        behind.set(false);
        passSeconds(driver, 19);
        assertThat(driver.estimates()).isEmpty();
        passSeconds(driver, 2);
        assertThat(driver.estimates()).hasSize(101);
    }

    @Test
    void aMemberThatDiesHoldsUpTheOthersForIdleAfterAndComesBack() {
        MemoryDriver driver = new MemoryDriver(GROUP);
        List<Estimate> estimates = new ArrayList<>();
        for (int second = 0; second < 100; second++) {
            send(driver, "a", second, second + 1);
            if (second < 10 || second >= 80) {
                send(driver, "b", second, second + 1);
            }
            passSeconds(driver, 1);
            estimates.addAll(driver.estimates());
            assertThat(estimates).hasSizeGreaterThanOrEqualTo(second - 20);
        }
        assertThat(estimates)
                .hasSize(99)
                .allMatch(each -> Double.isNaN(each.observed()[1]) == (each.step() >= 10 && each.step() < 80));
        assertThat(driver.rejections()).isEmpty();
    }

    @Test
    void aDelayedMemberThatWasIdleOnceIsAwaitedAgain() {
        MemoryDriver driver = new MemoryDriver(GROUP);
        for (int second = 0; second < 400; second++) {
            send(driver, "a", 100 + second, 101 + second);
            if (second < 50 || second >= 80) {
                send(driver, "b", second, second + 1);
            }
            passSeconds(driver, 1);
        }
        assertThat(driver.rejections()).hasSizeLessThanOrEqualTo(80);
        assertThat(driver.estimates())
                .last()
                .matches(last -> Arrays.stream(last.observed()).allMatch(Double::isFinite));
    }

    @Test
    void windowsWithByComeBackUnderTheEntryThatMadeThem() {
        MemoryDriver driver = new MemoryDriver(RULE.formatted("") + """
        limits: {cache: 0}
        windows:
          - {match: "r{*region=eu*", by: [region], every: 2s, take: max, idleAfter: 1s}
          - {match: "*env=prod*", by: [region], every: 2s, take: count, idleAfter: 1s}
        """);
        send(driver, "r{env=prod,region=us}", 0, 1);
        driver.revive();
        send(driver, "r{env=prod,region=us}", 1, 2);
        passSeconds(driver, 2);
        assertThat(driver.estimates()).singleElement().matches(count -> count.observed()[0] == 2);
        assertThat(driver.cautions()).isEmpty();
    }

    @Test
    void anEntryWithoutARuleRejectsNothingThatAnotherTakes() {
        MemoryDriver driver = new MemoryDriver(
                RULE.formatted(", match: x") + "windows: [{every: 1s, take: [count]}, {every: 1s, take: last}]");
        send(driver, "x", 0, 3);
        send(driver, "y", 0, 1);
        assertThat(driver.estimates()).hasSize(2);
        assertThat(driver.rejections()).containsExactly(Rejection.Reason.UNMATCHED);
    }

    @Test
    void aTickAfterAGapClosesAFewWindowsAndTheTimerTheRest() {
        MemoryDriver driver = new MemoryDriver(COUNTS);
        send(driver, "x", 0, 1);
        send(driver, "x", 1000, 1001);
        assertThat(driver.estimates()).hasSize(16);
        driver.revive();
        passSeconds(driver, 1);
        assertThat(driver.estimates()).hasSize(984);
    }

    @Test
    void restoresAndEvictionsInTheMiddleOfWindowsChangeNoBit() {
        String yaml = """
                windows: [{match: a, every: 7s, take: [mean, p90, first], grace: 20s}]
                groups: [{name: g, values: [a, b], every: 3s, maxAge: 9s}]
                series: [{match: g, model: auto-joint}, {model: auto-level}]
                """;
        MemoryDriver steady = new MemoryDriver(yaml);
        MemoryDriver shaken = new MemoryDriver(yaml + "limits: {cache: 0}");
        SplittableRandom random = new SplittableRandom(1);
        int[] seconds = new int[2];
        for (int count = 0; count < 1500; count++) {
            int member = random.nextInt(2);
            String tick = MemoryDriver.tick(seconds[member] += random.nextInt(3), random.nextGaussian());
            Stream.of(steady, shaken).forEach(driver -> driver.send("observations", 0, member == 0 ? "a" : "b", tick));
            if (random.nextInt(20) == 0) {
                shaken.revive();
            }
        }
        assertThat(shaken.estimates()).hasSizeGreaterThan(400).isEqualTo(steady.estimates());
        assertThat(windowRecords(shaken)).isEqualTo(windowRecords(steady)).isLessThan(40);
    }

    private static long windowRecords(MemoryDriver driver) {
        return driver.stored().keySet().stream()
                .filter(key ->
                        StoredFormat.Kind.OPEN_WINDOW.has(key.bytes()) || StoredFormat.Kind.ASSEMBLER.has(key.bytes()))
                .count();
    }

    @Test
    void emptyWindowsNeitherEndASilenceNorKeepASeriesFromExpiring() {
        MemoryDriver driver =
                new MemoryDriver(RULE.formatted(", events: {silence: 1m, sensitivity: 0}, expireAfter: 3m")
                        + "windows: [{every: 1s, take: last, idleAfter: 20s}]");
        send(driver, "x", 0, 5);
        passSeconds(driver, 150);
        assertThat(driver.incidents())
                .singleElement()
                .matches(incident -> incident.open() && incident.kind() == Event.Kind.SILENT);
        passSeconds(driver, 200);
        assertThat(driver.engine().counts().active()).isZero();
        assertThat(windowRecords(driver)).isZero();
    }

    @Test
    void aResetClosesTheWindowsAndLetsTimeStartAgain() {
        MemoryDriver driver = new MemoryDriver(RULE.formatted("") + "windows: [{every: 1m, take: [count, max]}]");
        send(driver, "x", 1000, 1002);
        driver.send("observations", 0, "x.max", "", TickHeaders.header(TickHeaders.RESET, true));
        assertThat(driver.estimates()).hasSize(2).allMatch(Estimate::partial);
        send(driver, "x", 0, 60);
        assertThat(driver.estimates()).map(Estimate::status).containsExactly(Status.RESET, Status.RESET);
    }

    @Test
    void windowsOfAnEntryThatHasChangedAreDroppedWithAWarningAndDamagedOnesAreSetAside() {
        MemoryDriver before = new MemoryDriver(COUNTS);
        send(before, "x", 0, 3);
        MemoryDriver changed = new MemoryDriver(COUNTS.replace("1s", "2s"), before.stored());
        assertThat(changed.cautions()).singleElement().asString().contains("\"x\" start afresh");
        assertThat(windowRecords(changed)).isZero();

        Map<Store.Key, byte[]> stored = before.stored();
        stored.forEach((key, value) -> value[9] ^= (byte) (StoredFormat.Kind.OPEN_WINDOW.has(key.bytes()) ? 1 : 0));
        MemoryDriver damaged = new MemoryDriver(COUNTS, stored);
        send(damaged, "x", 3, 6);
        assertThat(damaged.estimates()).hasSize(2);
        assertThat(damaged.stored().keySet())
                .filteredOn(key -> StoredFormat.Kind.QUARANTINE.has(key.bytes()))
                .hasSize(2);
    }

    @Test
    void aRepeatedSequenceNumberIsCountedOnce() {
        MemoryDriver driver = new MemoryDriver("input: {sequence: n}\n" + COUNTS);
        Stream.of(1, 2, 2).forEach(n -> driver.send("observations", 0, "x", MemoryDriver.tick(0, "1, \"n\": " + n)));
        passSeconds(driver, 21);
        assertThat(ticks(driver)).containsExactly(2L);
        assertThat(driver.rejections()).containsExactly(Rejection.Reason.DUPLICATE);
    }
}
