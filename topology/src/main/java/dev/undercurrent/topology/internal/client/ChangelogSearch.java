package dev.undercurrent.topology.internal.client;

import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredPosition;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * The outcome of a search for a stored position in one partition of the changelog.
 *
 * @param position the last that was wanted
 * @param lastTick the latest timestamp among the other records that were read, but for those of an import, if there were any
 */
public record ChangelogSearch(Optional<StoredPosition> position, OptionalLong lastTick) {
    /** Each commit ends with its positions, so the search starts this near the end, and goes twice as far back each time. */
    private static final long FIRST_WINDOW = 1000;

    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /** {@code reader} is in no group, and sees only committed records. */
    public static ChangelogSearch last(
            KafkaConsumer<byte[], byte[]> reader, TopicPartition partition, Predicate<StoredPosition> wanted) {
        List<TopicPartition> only = List.of(partition);
        reader.assign(only);
        long first = Collections.min(reader.beginningOffsets(only).values());
        long end = Collections.min(reader.endOffsets(only).values());
        Deque<StoredPosition> found = new ArrayDeque<>();
        LongSummaryStatistics timestamps = new LongSummaryStatistics();
        for (long window = FIRST_WINDOW; end > first && found.isEmpty(); end -= window, window *= 2) {
            read(reader, partition, Math.max(first, end - window), end, record -> {
                if (record.key() != null && record.value() != null && StoredFormat.Kind.POSITION.has(record.key())) {
                    Optional.of(StoredPosition.read(record.key(), record.value()))
                            .filter(wanted)
                            .ifPresent(found::add);
                } else if (record.key() == null || !StoredFormat.Kind.IMPORT.has(record.key())) {
                    timestamps.accept(record.timestamp());
                }
            });
        }
        return new ChangelogSearch(
                Optional.ofNullable(found.peekLast()),
                timestamps.getCount() == 0 ? OptionalLong.empty() : OptionalLong.of(timestamps.getMax()));
    }

    private static void read(
            KafkaConsumer<byte[], byte[]> reader,
            TopicPartition partition,
            long from,
            long to,
            Consumer<ConsumerRecord<byte[], byte[]>> records) {
        reader.seek(partition, from);
        long movedAt = System.nanoTime();
        for (long position = from; position < to; ) {
            reader.poll(Duration.ofMillis(100)).records(partition).stream()
                    .filter(record -> record.offset() < to)
                    .forEach(records);
            long now = reader.position(partition);
            if (now > position) {
                position = now;
                movedAt = System.nanoTime();
            } else if (System.nanoTime() - movedAt > PATIENCE.toNanos()) {
                throw new TimeoutException("no records come from " + partition);
            }
        }
    }
}
