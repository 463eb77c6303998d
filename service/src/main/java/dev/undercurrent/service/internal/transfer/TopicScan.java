package dev.undercurrent.service.internal.transfer;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.service.internal.process.Failure;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed records of some partitions, each up to an offset. */
final class TopicScan {
    /** A transaction that a killed instance has left open holds the reading up until it times out. */
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private static final Duration POLL = Duration.ofMillis(100);

    /** Takes a record, and says whether to go on with its partition. */
    interface Visitor {
        boolean visit(ConsumerRecord<byte[], byte[]> record);
    }

    private final KafkaConsumer<byte[], byte[]> reader;
    private final Progress progress;

    TopicScan(KafkaConsumer<byte[], byte[]> reader, Progress progress) {
        this.reader = reader;
        this.progress = progress;
    }

    /** The first offset that each of the partitions still has. */
    Map<TopicPartition, Long> beginnings(Collection<TopicPartition> partitions) {
        return new HashMap<>(reader.beginningOffsets(partitions));
    }

    /**
     * Reads each partition of {@code ends} from its place in {@code positions}, and moves that on to the next record that was not visited.
     *
     * @param task what to call the work when it reports progress
     */
    void read(String task, Map<TopicPartition, Long> positions, Map<TopicPartition, Long> ends, Visitor visitor) {
        Set<TopicPartition> unread = new HashSet<>(ends.keySet());
        ToLongFunction<TopicPartition> left =
                each -> Math.max(0, requireNonNull(ends.get(each)) - requireNonNull(positions.get(each)));
        unread.removeIf(each -> left.applyAsLong(each) == 0);
        long total = unread.stream().mapToLong(left).sum();
        reader.assign(unread);
        reader.resume(unread);
        unread.forEach(each -> reader.seek(each, requireNonNull(positions.get(each))));
        long before = total;
        for (long movedAt = System.nanoTime(); !unread.isEmpty(); ) {
            ConsumerRecords<byte[], byte[]> records = reader.poll(POLL);
            for (TopicPartition each : List.copyOf(unread)) {
                OptionalLong stop = visit(records.records(each), requireNonNull(ends.get(each)), visitor);
                positions.put(each, stop.orElse(reader.position(each)));
                if (stop.isPresent() || left.applyAsLong(each) == 0) {
                    unread.remove(each);
                    reader.pause(List.of(each));
                }
            }
            long now = unread.stream().mapToLong(left).sum();
            progress.report(task, total - now, total);
            movedAt = now < before ? System.nanoTime() : movedAt;
            before = now;
            if (System.nanoTime() - movedAt > PATIENCE.toNanos()) {
                throw new Failure(
                        "No records have come from " + unread + " for two minutes. A transaction may be open");
            }
        }
    }

    /** Returns the offset to go on from, if the reading of the partition ends among these records. */
    private static OptionalLong visit(List<ConsumerRecord<byte[], byte[]>> records, long end, Visitor visitor) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (record.offset() >= end) {
                return OptionalLong.of(record.offset());
            }
            if (!visitor.visit(record)) {
                return OptionalLong.of(record.offset() + 1);
            }
        }
        return OptionalLong.empty();
    }
}
