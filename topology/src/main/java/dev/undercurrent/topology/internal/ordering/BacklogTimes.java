package dev.undercurrent.topology.internal.ordering;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * For each place in a backlog, the earliest time of any tick from there to the backlog's end.
 *
 * <p>Offsets alone cannot say which ticks of a backlog come first, so the merge would have to take in all of it before it released any. With
 * these times, a tick can go as soon as no partition has an earlier one left. They come from reading the backlog ahead of the topology.
 */
public final class BacklogTimes {
    /** Each partition's backlog is divided into this many blocks of offsets, so its size does not affect the heap. */
    private static final int BLOCKS = 1024;

    private static final Duration POLL = Duration.ofMillis(200);

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Blocks(long start, long size, long[] earliest) {
        int of(long offset) {
            return (int) Math.min(BLOCKS, (offset - start) / size);
        }
    }

    private final Map<TopicPartition, Blocks> partitions = new HashMap<>();
    private final WatermarkTracker.Backlog backlog;

    BacklogTimes(WatermarkTracker.Backlog backlog) {
        this.backlog = backlog;
        backlog.starts().forEach((partition, start) -> {
            long[] earliest = new long[BLOCKS];
            Arrays.fill(earliest, Long.MAX_VALUE);
            partitions.put(partition, new Blocks(start, backlog.length(partition) / BLOCKS + 1, earliest));
        });
    }

    /** Reads the whole backlog. It ends with an {@link InterruptException} if the thread is interrupted. */
    public static BacklogTimes read(
            WatermarkTracker.Backlog backlog,
            KafkaConsumer<byte[], byte[]> reader,
            ToLongFunction<ConsumerRecord<byte[], byte[]>> earliestTick) {
        BacklogTimes times = new BacklogTimes(backlog);
        Set<TopicPartition> unread = new HashSet<>(backlog.starts().keySet());
        reader.assign(unread);
        backlog.starts().forEach(reader::seek);
        while (!unread.isEmpty()) {
            ConsumerRecords<byte[], byte[]> records = reader.poll(POLL);
            for (TopicPartition partition : records.partitions()) {
                records.records(partition)
                        .forEach(record -> times.note(partition, record.offset(), earliestTick.applyAsLong(record)));
            }
            List<TopicPartition> finished = unread.stream()
                    .filter(partition -> reader.position(partition) >= backlog.end(partition))
                    .toList();
            reader.pause(finished);
            finished.forEach(unread::remove);
        }
        return times;
    }

    WatermarkTracker.Backlog backlog() {
        return backlog;
    }

    void note(TopicPartition partition, long offset, long millis) {
        Blocks blocks = Objects.requireNonNull(partitions.get(partition));
        if (offset >= blocks.start && offset < backlog.end(partition)) {
            int block = blocks.of(offset);
            blocks.earliest[block] = Math.min(blocks.earliest[block], millis);
        }
    }

    /** No tick of the partition's backlog, from this offset on, has an earlier time. Empty if that part was not read. */
    OptionalLong earliestFrom(TopicPartition partition, long offset) {
        Blocks blocks = partitions.get(partition);
        return blocks == null || offset < blocks.start
                ? OptionalLong.empty()
                : Arrays.stream(blocks.earliest, blocks.of(offset), BLOCKS).min();
    }
}
