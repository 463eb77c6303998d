package dev.undercurrent.engine.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.store.MemoryStore;
import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionQueueTest {
    private static final SourcePartition SOURCE = new SourcePartition("a", 0);

    private final MemoryStore store = new MemoryStore();

    private static Envelope tick(long number) {
        Tick tick = Tick.of((double) number).at(Instant.ofEpochSecond(number));
        return new Envelope(new Parcel("a", 0, number, null, tick, false), number, number, List.of());
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 5000, 1 << 20})
    void itIsAQueueWheneverCommitsAndRestartsCome(long bufferBytes) {
        SplittableRandom random = new SplittableRandom(bufferBytes);
        StoredRecords records = new StoredRecords(new WriteBuffer(store, () -> bufferBytes));
        PartitionQueue queue = new PartitionQueue("s", SOURCE);
        long added = 0;
        long taken = 0;
        for (int round = 0; round < 300; round++) {
            for (int left = random.nextInt(60); left > 0; left--) {
                queue.add(tick(added++), records);
            }
            for (int left = random.nextInt(70); left > 0 && taken < added; left--) {
                assertThat(queue.head(records)).isEqualTo(PartitionQueue.Head.of(tick(taken)));
                assertThat(queue.take(records).toBytes())
                        .isEqualTo(tick(taken++).toBytes());
            }
            assertThat(queue.head(records) == null).isEqualTo(taken == added);
            queue.save(records);
            if (random.nextInt(3) == 0) {
                records.buffer().flush();
                PartitionQueue restored = new PartitionQueue("s", SOURCE);
                records.scan(StoredFormat.Kind.WAITING, (key, page) -> restored.found(StoredFormat.number(key)));
                queue = random.nextBoolean() ? restored : queue;
            }
        }
    }

    @Test
    void aPageThatIsOnlyLookedAtIsNotWrittenAgain() {
        StoredRecords records = new StoredRecords(new WriteBuffer(store, () -> 1 << 20));
        new PartitionQueue("s", SOURCE).add(tick(7), records);
        records.buffer().flush();
        PartitionQueue restored = new PartitionQueue("s", SOURCE);
        restored.found(0);

        assertThat(restored.head(records)).isEqualTo(PartitionQueue.Head.of(tick(7)));
        restored.save(records);

        assertThat(records.buffer().isEmpty()).isTrue();
    }

    @Test
    void theTicksOfOneCommitShareFewPages() {
        StoredRecords records = new StoredRecords(new WriteBuffer(store, () -> 1 << 20));
        PartitionQueue queue = new PartitionQueue("s", SOURCE);
        LongStream.range(0, 200).forEach(number -> queue.add(tick(number), records));
        records.buffer().flush();

        List<byte[]> pages = new ArrayList<>();
        store.scan(new byte[0], (key, page) -> pages.add(page));
        assertThat(pages).hasSizeBetween(2, 10);
    }
}
