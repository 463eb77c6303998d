package dev.undercurrent.topology.internal.ordering;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class WatermarkTrackerTest {
    private static final TopicPartition BUSY = new TopicPartition("in", 0);
    private static final TopicPartition IDLE = new TopicPartition("in", 1);
    private static final TopicPartition SHUFFLED = new TopicPartition("shuffled", 0);

    private final WatermarkTracker watermarks = new WatermarkTracker("shuffled");
    private long now;

    private void look(long busyDone, long busyEnd, long shuffledDone, long shuffledEnd) {
        now += WatermarkTracker.SLACK_NANOS;
        watermarks.observe(
                Map.of(BUSY, busyDone, SHUFFLED, shuffledDone),
                Map.of(BUSY, busyEnd, IDLE, 0L, SHUFFLED, shuffledEnd),
                now,
                now,
                now / 1_000_000);
    }

    /** The ticks of the busy partition that need not wait for a source are those below this offset. */
    private long clearedOf(TopicPartition source) {
        return watermarks
                .watermarks(0)
                .map(known -> known.marks()
                        .get(WatermarkTracker.forEngine(source))
                        .ends()
                        .getOrDefault(WatermarkTracker.forEngine(BUSY), 0L))
                .orElse(0L);
    }

    @Test
    void aPartitionClearsWhatWasThereASlackEarlierOnceItHasComeThroughTheShuffle() {
        look(0, 10, 0, 0);
        assertThat(clearedOf(IDLE)).isZero();
        look(0, 20, 0, 0);
        assertThat(clearedOf(IDLE)).isEqualTo(10);
        look(19, 30, 19, 19);
        assertThat(clearedOf(BUSY)).isZero();
        look(20, 40, 19, 20);
        assertThat(clearedOf(BUSY)).isZero();
        look(25, 50, 20, 25);
        assertThat(clearedOf(BUSY)).isEqualTo(10);
    }

    @Test
    void theTimesOfABacklogClearItsTicksAsItIsReadAndNeverAhead() {
        int records = 200_000;
        LongUnaryOperator timeAt = offset -> offset == 150_000 ? 120_000 : offset;
        look(0, records, 0, 0);
        look(0, records, 0, 0);
        WatermarkTracker.Backlog backlog = watermarks.backlog(Map.of()).orElseThrow();
        assertThat(backlog.starts()).containsOnlyKeys(BUSY);
        BacklogTimes times = new BacklogTimes(backlog);
        LongStream.range(0, records).forEach(offset -> times.note(BUSY, offset, timeAt.applyAsLong(offset)));
        watermarks.learn(times);

        for (long done = 10_000; done < records; done += 10_000) {
            look(done, records, done, done);
            long earliestLeft =
                    LongStream.range(done, records).map(timeAt).min().orElseThrow();
            assertThat(clearedOf(BUSY)).isEqualTo(records);
            assertThat(watermarks
                            .watermarks(0)
                            .orElseThrow()
                            .marks()
                            .get(WatermarkTracker.forEngine(BUSY))
                            .before())
                    .isBetween(earliestLeft - 200, earliestLeft);
            assertThat(watermarks.backlog(Map.of(BUSY, done))).isEmpty();
        }
        look(records, records, records, records);
        assertThat(watermarks
                        .watermarks(0)
                        .orElseThrow()
                        .marks()
                        .get(WatermarkTracker.forEngine(BUSY))
                        .before())
                .isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void aLongBacklogThatKeepsGrowingIsClearedAsItIsReadAndNeverAhead() {
        for (long step = 1; step <= 5000; step++) {
            look(10 * step, 20_000 + 5 * step + Math.max(0, 5 * step - 19_990), 10 * step - 10, 10 * step);
            assertThat(clearedOf(BUSY)).isLessThanOrEqualTo(10 * step - 10);
        }
        assertThat(clearedOf(BUSY)).isGreaterThan(49_900);
    }
}
