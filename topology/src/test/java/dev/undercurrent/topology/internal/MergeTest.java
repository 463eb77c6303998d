package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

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
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.error.Mark;

/** A series that is spread over three inputs, which stand for partitions. The test says how far each has been read. */
class MergeTest {
    private static final List<String> INPUTS = List.of("a", "b", "c");
    private static final String YAML = """
            topics: {input: [a, b, c]}
            input: {series: id}
            series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman}]
            """;

    /** Takes every record as sent long ago, and the inputs in {@link #drained} as read to their ends. */
    private static final class Backlog implements Horizon {
        final Set<String> drained = new HashSet<>();

        @Override
        public boolean spread() {
            return true;
        }

        @Override
        public Optional<Clearance> clearance(int partition) {
            Mark all = new Mark(
                    1, INPUTS.stream().collect(toMap(topic -> new TopicPartition(topic, 0), topic -> Long.MAX_VALUE)));
            return Optional.of(new Clearance(
                    new TopicPartition("shuffled", 0),
                    all.ends().keySet().stream()
                            .collect(toMap(
                                    source -> source, source -> drained.contains(source.topic()) ? all : Mark.NONE)),
                    all));
        }
    }

    private final Backlog backlog = new Backlog();

    private static void send(Harness harness, String topic, String series, long second) {
        harness.sendTo(
                topic,
                null,
                "{\"id\": \"%s\", \"time\": %d, \"value\": %d}"
                        .formatted(series, 1_700_000_000 + second, second)
                        .getBytes(UTF_8));
    }

    /** Lets the merge have its turn, and gives the series and the value of each new estimate. */
    private static List<String> released(Harness harness) {
        harness.pass(Duration.ofSeconds(1));
        return harness.estimates().stream()
                .map(Harness::fields)
                .map(fields -> fields.get("series")
                        + fields.get("observed.0").replace(".0", "")
                        + (fields.get("status").equals("reset") ? "!" : ""))
                .toList();
    }

    @Test
    void aTickWaitsOnlyForInputsThatMayStillHaveAnEarlierOne() {
        try (Harness harness = new Harness(YAML, Map.of(), backlog)) {
            send(harness, "a", "s", 2);
            send(harness, "a", "s", 4);
            send(harness, "b", "s", 3);
            assertThat(released(harness)).isEmpty();
            send(harness, "c", "s", 1);
            assertThat(released(harness)).containsExactly("s1");
            backlog.drained.add("c");
            assertThat(released(harness)).containsExactly("s2", "s3");
            backlog.drained.add("b");
            assertThat(released(harness)).containsExactly("s4");
            assertThat(harness.stored().keySet()).noneMatch(key -> StoredFormat.Kind.WAITING.has(key.get()));
        }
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
        Map<Bytes, byte[]> stored = Map.of();
        while (!unread.isEmpty()) {
            try (Harness harness = new Harness(YAML, stored, backlog)) {
                for (int round = 0; round < 5 && !unread.isEmpty(); round++) {
                    String topic = List.copyOf(unread.keySet()).get(random.nextInt(unread.size()));
                    for (int left = random.nextInt(80);
                            left > 0 && !unread.get(topic).isEmpty();
                            left--) {
                        Map.Entry<String, Integer> tick = unread.get(topic).remove();
                        send(harness, topic, tick.getKey(), tick.getValue());
                    }
                    if (unread.get(topic).isEmpty()) {
                        unread.remove(topic);
                        backlog.drained.add(topic);
                    }
                    found.addAll(released(harness));
                }
                assertThat(harness.rejections()).isEmpty();
                stored = harness.stored();
            }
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
        try (Harness harness = new Harness(YAML.replace("[a, b, c]", "a"), Map.of(), backlog)) {
            harness.sendTo("a", "s".getBytes(UTF_8), "{\"id\": \"s\", \"value\": 1}".getBytes(UTF_8));
            assertThat(harness.estimates()).hasSize(1);
            send(harness, "a", "s", 900_000_000);
            assertThat(Harness.header(harness.rejections().get(0), TickHeaders.REASON))
                    .isEqualTo("future");
        }
    }

    @Test
    void aTickThatIsDatedAheadDoesNotHoldUpTheRestOfItsInput() {
        long ahead = Harness.NOW.plus(Duration.ofHours(23)).getEpochSecond() - 1_700_000_000;
        try (Harness harness = new Harness(YAML, Map.of(), backlog)) {
            for (int second = 0; second < 100; second++) {
                send(harness, INPUTS.get(second % 3), "s", second == 40 ? ahead : second);
            }
            backlog.drained.addAll(INPUTS);
            assertThat(released(harness)).hasSize(100).endsWith("s98", "s99");
        }
    }

    @Test
    void aResetComesAfterEveryTickThatWasBeforeItInAnyInput() {
        try (Harness harness = new Harness(YAML, Map.of(), backlog)) {
            send(harness, "a", "s", 1);
            harness.sendTo("a", "s".getBytes(UTF_8), "{}".getBytes(UTF_8), new TickHeaders.ResetCopy("r", 1).header());
            send(harness, "a", "s", 3);
            send(harness, "b", "s", 2);
            backlog.drained.addAll(INPUTS);
            assertThat(released(harness)).containsExactly("s1", "s2", "s3!");
        }
    }

    @Test
    void aDamagedPageIsSetAsideAndTheOtherTicksGoOn() {
        Map<Bytes, byte[]> stored;
        try (Harness harness = new Harness(YAML, Map.of(), backlog)) {
            send(harness, "a", "s", 1);
            send(harness, "b", "s", 2);
            stored = harness.stored();
        }
        stored.get(Bytes.wrap(StoredFormat.key(StoredFormat.Kind.WAITING, 0, "a 0 s")))[9]++;
        backlog.drained.addAll(INPUTS);
        try (Harness harness = new Harness(YAML, stored, backlog)) {
            assertThat(released(harness)).containsExactly("s2");
            assertThat(harness.stored().keySet()).anyMatch(key -> StoredFormat.Kind.QUARANTINE.has(key.get()));
        }
    }

    /** The bytes of each format, which later releases must go on reading. */
    @Test
    void storedTicksAndParcelsOfEveryFormatAreRead() {
        HexFormat hex = HexFormat.of();
        Map<Bytes, byte[]> stored = Map.of(
                Bytes.wrap(hex.parseHex("57000000006120302073")),
                hex.parseHex(
                        "90fbfae301010000006100000000050000000000000000010101f153650000000000000000000001000000000000000000f03f0000000000007c291f940100000000000000000000010000000200000062330100000031"));
        backlog.drained.addAll(INPUTS);
        try (Harness harness = new Harness(YAML, stored, backlog)) {
            assertThat(released(harness)).containsExactly("s1");
            String shuffled = ServiceTopology.repartitionTopic("test");
            byte[] format1 = hex.parseHex("01" + "00000000" + "0000000000000007" + "ffffffff"
                    + hex.formatHex("{\"id\":\"s\",\"time\":1700000002,\"value\":2}".getBytes(UTF_8)));
            harness.sendTo(shuffled, "s".getBytes(UTF_8), format1);
            harness.sendTo(
                    shuffled,
                    "s".getBytes(UTF_8),
                    hex.parseHex(
                            "02010000006100000000050000000000000000010103f15365000000000000000000000100000000000000000008400000000000"));
            assertThat(released(harness)).containsExactly("s2", "s3");
        }
    }
}
