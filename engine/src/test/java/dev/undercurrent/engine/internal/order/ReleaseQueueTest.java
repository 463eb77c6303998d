package dev.undercurrent.engine.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.store.MemoryStore;
import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReleaseQueueTest {
    private static final SourcePartition A = new SourcePartition("in", 0);
    private static final SourcePartition B = new SourcePartition("in", 1);
    private static final SourcePartition SHUFFLED = new SourcePartition("shuffled", 0);
    private static final int SERIES = 5000;

    private final StoredRecords records = new StoredRecords(new WriteBuffer(new MemoryStore(), () -> 1 << 20));
    private final ReleaseQueue queue = new ReleaseQueue();
    private long offset;

    /** How often the last release asked for time, which it does for each series and each tick that it looks at. */
    private int work;

    private void add(String series, SourcePartition source, long inputOffset, long millis) {
        Tick tick = Tick.of(1).at(Instant.ofEpochMilli(millis));
        Envelope waiting = new Envelope(
                new Parcel(source.topic(), source.partition(), inputOffset, null, tick, false), 0, offset++, List.of());
        queue.queue(series, source, PartitionQueue.Head.of(waiting)).add(waiting, records);
    }

    /** Releases what B's watermark allows, while A's has passed everything. */
    private List<String> release(Watermark ofB, Watermark latest) {
        List<String> released = new ArrayList<>();
        work = 0;
        queue.release(
                new Watermarks(SHUFFLED, Map.of(A, latest, B, ofB), latest),
                records,
                () -> ++work > 0,
                (series, tick) -> released.add(
                        series + "@" + PartitionQueue.Head.of(tick).time().toEpochMilli()));
        return released;
    }

    private static Watermark upToOffset(long end) {
        return new Watermark(end, Map.of(A, end, B, end));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onlyTheSeriesThatAWatermarkHasPassedAreLookedAt(boolean byTime) {
        Watermark all = upToOffset(SERIES);
        IntStream.range(0, SERIES).forEach(series -> add("s" + series, A, series, series));
        assertThat(release(Watermark.NONE, all)).isEmpty();
        assertThat(release(Watermark.NONE, all)).isEmpty();
        assertThat(work).isZero();

        for (int passed = 1; passed <= 100; passed++) {
            Watermark mark = byTime ? new Watermark(all.serial(), all.ends(), passed) : upToOffset(passed);
            assertThat(release(mark, all)).containsExactly("s" + (passed - 1) + "@" + (passed - 1));
            // The first watermark in time finds them all asleep by their offsets.
            assertThat(work).isLessThan(byTime && passed == 1 ? 2 * SERIES : 5);
        }
        assertThat(release(all, all)).hasSize(SERIES - 100);
        assertThat(queue.size()).isZero();
    }

    @Test
    void aTickFromThePartitionThatItWaitedForWakesASeries() {
        add("s", A, 0, 20);
        assertThat(release(Watermark.NONE, upToOffset(9))).isEmpty();
        add("s", B, 0, 10);
        add("s", B, 1, 30);
        assertThat(release(Watermark.NONE, upToOffset(9))).containsExactly("s@10", "s@20", "s@30");
    }

    @Test
    void aTickOfATopicThatIsGoneOrWasCreatedAgainGoesWithTheRepartitionTopicsWatermark() {
        add("gone", new SourcePartition("former", 0), 7, 1);
        add("again", A, 1000, 2);
        assertThat(release(upToOffset(5), upToOffset(5))).isEmpty();
        Watermark later = new Watermark(6, Map.of(A, 5L, B, 5L, SHUFFLED, 2L));
        assertThat(release(later, later)).containsExactlyInAnyOrder("gone@1", "again@2");
    }
}
