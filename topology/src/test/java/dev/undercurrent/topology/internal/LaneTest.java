package dev.undercurrent.topology.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.WaitingTick;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaneTest {
    private static final TopicPartition SOURCE = new TopicPartition("a", 0);

    private final KeyValueStore<Bytes, byte[]> store =
            Stores.inMemoryKeyValueStore("pages").get();

    private static WaitingTick tick(long number) {
        Tick tick = Tick.of((double) number).at(Instant.ofEpochSecond(number));
        return new WaitingTick(new Parcel("a", 0, number, null, tick, false), number, number, List.of());
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 5000, 1 << 20})
    void itIsAQueueWheneverCommitsAndRestartsCome(long bufferBytes) {
        SplittableRandom random = new SplittableRandom(bufferBytes);
        Records records = new Records(new WriteBuffer(store, () -> bufferBytes, Runnable::run));
        Lane lane = new Lane("s", SOURCE);
        long added = 0;
        long taken = 0;
        for (int round = 0; round < 300; round++) {
            for (int left = random.nextInt(60); left > 0; left--) {
                lane.add(tick(added++), records);
            }
            for (int left = random.nextInt(70); left > 0 && taken < added; left--) {
                assertThat(lane.head(records)).isEqualTo(Lane.Head.of(tick(taken)));
                assertThat(lane.take(records).toBytes()).isEqualTo(tick(taken++).toBytes());
            }
            assertThat(lane.head(records) == null).isEqualTo(taken == added);
            lane.save(records);
            if (random.nextInt(3) == 0) {
                records.store().flush();
                Lane restored = new Lane("s", SOURCE);
                records.scanKeys(StoredFormat.Kind.WAITING, key -> restored.found(StoredFormat.number(key)));
                lane = random.nextBoolean() ? restored : lane;
            }
        }
    }

    @Test
    void aPageThatIsOnlyLookedAtIsNotWrittenAgain() {
        Records records = new Records(new WriteBuffer(store, () -> 1 << 20, Runnable::run));
        new Lane("s", SOURCE).add(tick(7), records);
        records.store().flush();
        Lane restored = new Lane("s", SOURCE);
        restored.found(0);

        assertThat(restored.head(records)).isEqualTo(Lane.Head.of(tick(7)));
        restored.save(records);

        assertThat(records.store().isEmpty()).isTrue();
    }

    @Test
    void theTicksOfOneCommitShareFewPages() {
        Records records = new Records(new WriteBuffer(store, () -> 1 << 20, Runnable::run));
        Lane lane = new Lane("s", SOURCE);
        LongStream.range(0, 200).forEach(number -> lane.add(tick(number), records));
        records.store().flush();

        assertThat(store.approximateNumEntries()).isBetween(2L, 10L);
    }
}
