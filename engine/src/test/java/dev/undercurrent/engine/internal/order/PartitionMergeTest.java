package dev.undercurrent.engine.internal.order;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.MemoryDriver;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Status;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A series that is spread over three inputs, which stand for partitions. The test says how far each has been read. */
class PartitionMergeTest {
    private static final List<String> INPUTS = List.of("a", "b", "c");
    private static final String YAML = """
            topics: {input: [a, b, c]}
            input: {series: id}
            series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman}]
            """;

    /** Takes every record as sent long ago, and the inputs in {@link #drained} as read to their ends. */
    private static final class Backlog implements WatermarkSource {
        final Set<String> drained = new HashSet<>();

        @Override
        public Optional<Watermarks> current() {
            Watermark all = new Watermark(
                    1, INPUTS.stream().collect(toMap(topic -> new SourcePartition(topic, 0), topic -> Long.MAX_VALUE)));
            return Optional.of(new Watermarks(
                    new SourcePartition("shuffled", 0),
                    all.ends().keySet().stream()
                            .collect(toMap(
                                    source -> source,
                                    source -> drained.contains(source.topic()) ? all : Watermark.NONE)),
                    all));
        }
    }

    private final Backlog backlog = new Backlog();

    private static void send(MemoryDriver driver, String topic, String series, long second) {
        driver.send(
                topic,
                0,
                null,
                "{\"id\": \"%s\", \"time\": %d, \"value\": %d}".formatted(series, 1_700_000_000 + second, second));
    }

    /** Lets the merge have its turn, and gives the series and the value of each new estimate. */
    private static List<String> released(MemoryDriver driver) {
        driver.pass(Duration.ofSeconds(1));
        return driver.estimates().stream()
                .map(estimate -> estimate.series()
                        + (long) estimate.observed()[0]
                        + (estimate.status() == Status.RESET ? "!" : ""))
                .toList();
    }

    @Test
    void aTickWaitsOnlyForInputsThatMayStillHaveAnEarlierOne() {
        MemoryDriver driver = new MemoryDriver(YAML, Map.of(), backlog);
        send(driver, "a", "s", 2);
        send(driver, "a", "s", 4);
        send(driver, "b", "s", 3);
        assertThat(released(driver)).isEmpty();
        send(driver, "c", "s", 1);
        assertThat(released(driver)).containsExactly("s1");
        backlog.drained.add("c");
        assertThat(released(driver)).containsExactly("s2", "s3");
        backlog.drained.add("b");
        assertThat(released(driver)).containsExactly("s4");
        assertThat(driver.stored().keySet()).noneMatch(key -> StoredFormat.Kind.WAITING.has(key.bytes()));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void anyPaceOfTheInputsAndAnyRestartsGiveEachSeriesItsOrder(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Map<String, Deque<Map.Entry<String, Integer>>> unread = new TreeMap<>();
        for (int step = 0; step < 600; step++) {
            // One series' clock is far behind the other's.
            unread.computeIfAbsent(INPUTS.get(random.nextInt(3)), any -> new ArrayDeque<>())
                    .add(step % 2 == 0 ? Map.entry("x", step) : Map.entry("y", step + 100_000));
        }
        List<String> found = new ArrayList<>();
        Map<Store.Key, byte[]> stored = Map.of();
        while (!unread.isEmpty()) {
            MemoryDriver driver = new MemoryDriver(YAML, stored, backlog);
            for (int round = 0; round < 5 && !unread.isEmpty(); round++) {
                String topic = List.copyOf(unread.keySet()).get(random.nextInt(unread.size()));
                for (int left = random.nextInt(80);
                        left > 0 && !unread.get(topic).isEmpty();
                        left--) {
                    Map.Entry<String, Integer> tick = unread.get(topic).remove();
                    send(driver, topic, tick.getKey(), tick.getValue());
                }
                if (unread.get(topic).isEmpty()) {
                    unread.remove(topic);
                    backlog.drained.add(topic);
                }
                found.addAll(released(driver));
            }
            assertThat(driver.rejections()).isEmpty();
            stored = driver.stored();
        }
        assertThat(found)
                .filteredOn(each -> each.startsWith("x"))
                .isEqualTo(IntStream.range(0, 300).mapToObj(i -> "x" + 2 * i).toList());
        assertThat(found)
                .filteredOn(each -> each.startsWith("y"))
                .isEqualTo(IntStream.range(0, 300)
                        .mapToObj(i -> "y" + (100_001 + 2 * i))
                        .toList());
    }

    @Test
    void aKeyedSeriesDoesNotWaitAndNorDoesATickThatWillBeRejected() {
        MemoryDriver driver = new MemoryDriver(YAML.replace("[a, b, c]", "a"), Map.of(), backlog);
        driver.send("a", 0, "s", "{\"id\": \"s\", \"value\": 1}");
        assertThat(driver.estimates()).hasSize(1);
        send(driver, "a", "s", 900_000_000);
        assertThat(driver.rejections()).containsExactly(Rejection.Reason.FUTURE);
    }

    @Test
    void aTickThatIsDatedAheadDoesNotHoldUpTheRestOfItsInput() {
        long ahead = MemoryDriver.NOW.plus(Duration.ofHours(23)).getEpochSecond() - 1_700_000_000;
        MemoryDriver driver = new MemoryDriver(YAML, Map.of(), backlog);
        for (int second = 0; second < 100; second++) {
            send(driver, INPUTS.get(second % 3), "s", second == 40 ? ahead : second);
        }
        backlog.drained.addAll(INPUTS);
        assertThat(released(driver)).hasSize(100).endsWith("s98", "s99");
    }

    @Test
    void aResetComesAfterEveryTickThatWasBeforeItInAnyInput() {
        MemoryDriver driver = new MemoryDriver(YAML, Map.of(), backlog);
        send(driver, "a", "s", 1);
        driver.send("a", 0, "s", "{}", new TickHeaders.ResetCopy("r", 1).header());
        send(driver, "a", "s", 3);
        send(driver, "b", "s", 2);
        backlog.drained.addAll(INPUTS);
        assertThat(released(driver)).containsExactly("s1", "s2", "s3!");
    }

    @Test
    void aDamagedPageIsSetAsideAndTheOtherTicksGoOn() {
        MemoryDriver driver = new MemoryDriver(YAML, Map.of(), backlog);
        send(driver, "a", "s", 1);
        send(driver, "b", "s", 2);
        Map<Store.Key, byte[]> stored = driver.stored();
        stored.get(MemoryDriver.key(StoredFormat.Kind.WAITING, "a 0 s"))[9]++;
        backlog.drained.addAll(INPUTS);
        driver = new MemoryDriver(YAML, stored, backlog);
        assertThat(released(driver)).containsExactly("s2");
        assertThat(driver.stored().keySet()).anyMatch(key -> StoredFormat.Kind.QUARANTINE.has(key.bytes()));
    }

    /** The bytes of each format, which later releases must go on reading. */
    @Test
    void storedTicksAndParcelsOfEveryFormatAreRead() {
        HexFormat hex = HexFormat.of();
        Map<Store.Key, byte[]> stored = Map.of(
                new Store.Key(hex.parseHex("57000000006120302073")),
                hex.parseHex(
                        "90fbfae301010000006100000000050000000000000000010101f153650000000000000000000001000000000000000000f03f0000000000007c291f940100000000000000000000010000000200000062330100000031"));
        backlog.drained.addAll(INPUTS);
        MemoryDriver driver = new MemoryDriver(YAML, stored, backlog);
        assertThat(released(driver)).containsExactly("s1");

        byte[] format1 = hex.parseHex("01" + "00000000" + "0000000000000007" + "ffffffff"
                + hex.formatHex("{\"id\":\"s\",\"time\":1700000002,\"value\":2}".getBytes(UTF_8)));
        driver.sendParcel("s", format1);
        driver.sendParcel(
                "s",
                hex.parseHex(
                        "02010000006100000000050000000000000000010103f15365000000000000000000000100000000000000000008400000000000"));
        assertThat(released(driver)).containsExactly("s2", "s3");
    }
}
