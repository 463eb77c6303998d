package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

/** A request to reset that has been copied to three input partitions, with restarts while some copies are still on their way. */
class ResetOrderTest {
    private static final String YAML = """
            topics: {repartition: 1}
            series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman}]
            """;
    private static final Header COPY = new TickHeaders.ResetCopy("request", 3).header();
    private static final Bytes PENDING = Bytes.wrap(StoredFormat.key(Kind.RESETS, 0, "s"));

    /** The test driver has one partition, so this writes to the repartition topic a parcel of format 1 that names another. */
    private static void sendFrom(Harness harness, int partition, String value, Header... headers) {
        byte[] text = value.getBytes(UTF_8);
        ByteBuffer parcel = ByteBuffer.allocate(1 + Integer.BYTES + Long.BYTES + Integer.BYTES + 1 + text.length)
                .put((byte) 1)
                .putInt(partition)
                .putLong(0)
                .putInt(1)
                .put((byte) 's')
                .put(text);
        harness.sendTo(ServiceTopology.repartitionTopic("test"), "s".getBytes(UTF_8), parcel.array(), headers);
    }

    private static List<String> statuses(Harness harness) {
        return harness.estimates().stream()
                .map(estimate -> Harness.fields(estimate).get("status"))
                .toList();
    }

    /** The store after a tick of the series from partition 0, and the copy of one partition. */
    private static Map<Bytes, byte[]> afterTheCopyOf(int partition) {
        try (Harness harness = new Harness(YAML)) {
            sendFrom(harness, 0, Harness.tick(0, 1));
            sendFrom(harness, partition, "{}", COPY);
            return harness.stored();
        }
    }

    @Test
    void itTakesEffectOnceBeforeTheFirstTickThatFollowsItsOwnPartitionsCopy() {
        Map<Bytes, byte[]> stored;
        try (Harness harness = new Harness(YAML, afterTheCopyOf(0))) {
            sendFrom(harness, 0, Harness.tick(1, 1));
            assertThat(statuses(harness)).containsExactly("reset");
            stored = harness.stored();
        }
        try (Harness harness = new Harness(YAML, stored)) {
            sendFrom(harness, 1, "{}", COPY);
            sendFrom(harness, 0, Harness.tick(2, 1));
            sendFrom(harness, 2, "{}", COPY);
            sendFrom(harness, 0, Harness.tick(3, 1));
            assertThat(statuses(harness)).containsExactly("ok", "ok");
            assertThat(harness.stored()).doesNotContainKey(PENDING);
        }
    }

    @Test
    void ticksThatWereSentBeforeItAreNotResetByAnotherPartitionsCopy() {
        try (Harness harness = new Harness(YAML, afterTheCopyOf(1))) {
            sendFrom(harness, 0, Harness.tick(1, 1));
            sendFrom(harness, 2, "{}", COPY);
            sendFrom(harness, 0, Harness.tick(2, 1));
            sendFrom(harness, 0, "{}", COPY);
            sendFrom(harness, 0, Harness.tick(3, 1));
            assertThat(statuses(harness)).containsExactly("ok", "ok", "reset");
            assertThat(harness.stored()).doesNotContainKey(PENDING);
        }
    }

    @Test
    void aDamagedRequestIsDroppedAndTheSeriesGoesOn() {
        Map<Bytes, byte[]> stored = afterTheCopyOf(0);
        stored.get(PENDING)[0] ^= 1;
        try (Harness harness = new Harness(YAML, stored)) {
            sendFrom(harness, 0, Harness.tick(1, 1));
            assertThat(harness.estimates())
                    .singleElement()
                    .satisfies(estimate -> assertThat(Harness.fields(estimate))
                            .containsEntry("status", "ok")
                            .containsEntry("step", "1"));
        }
    }
}
