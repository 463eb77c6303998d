package dev.undercurrent.topology.internal.client;

import dev.undercurrent.serdes.internal.registry.Registry;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A consumer that hands out only a few records at a time where ticks are costly, and none whose schema is not at hand yet.
 *
 * <p>Streams gives every task a turn before it next thinks of committing, so with many tasks one round can outlast the transaction. A
 * round cannot hold more than one poll gave, so the rest of a fetch waits here. Whatever could move a partition or its position first
 * gives the waiting records back, by a seek, and Kafka's own consumer is then as if they had never been fetched.
 */
class PacedConsumer extends KafkaConsumer<byte[], byte[]> {
    /** A rebalance needs a real poll, so records wait no longer than this. */
    private static final long LONGEST_WAIT_NANOS = Duration.ofSeconds(5).toNanos();

    private static final int LARGEST_BATCH = 1 << 20;

    private final IntSupplier affordable;
    private final Predicate<ConsumerRecord<byte[], byte[]>> ready;
    private final Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> waiting = new LinkedHashMap<>();
    private Map<TopicPartition, OffsetAndMetadata> afterWaiting = Map.of();
    private long fetchedAt;

    /** Costs are unknown at first, so batches start at one record and double. */
    private int batch = 1;

    /** {@code affordable} gives the number of ticks that are sure to fit in one round. A partition stops at a record that is not {@code ready}. */
    PacedConsumer(Map<String, Object> config, IntSupplier affordable, Predicate<ConsumerRecord<byte[], byte[]>> ready) {
        super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.affordable = affordable;
        this.ready = ready;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        int most = Math.max(1, Math.min(batch, affordable.getAsInt()));
        if (waiting.isEmpty() || System.nanoTime() - fetchedAt > LONGEST_WAIT_NANOS) {
            giveBack();
            ConsumerRecords<byte[], byte[]> fetched = upToUnready(super.poll(timeout));
            if (fetched.count() <= most) {
                return fetched;
            }
            fetched.partitions().forEach(partition -> waiting.put(partition, fetched.records(partition)));
            afterWaiting = fetched.nextOffsets();
            fetchedAt = System.nanoTime();
        }
        batch = Math.min(2 * most, LARGEST_BATCH);
        return take(most);
    }

    /** Waiting here, outside any transaction's work, keeps the thread in its group and lets it commit. */
    private ConsumerRecords<byte[], byte[]> upToUnready(ConsumerRecords<byte[], byte[]> fetched) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> kept = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(fetched.nextOffsets());
        for (TopicPartition partition : fetched.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> records = fetched.records(partition);
            int count = 0;
            while (count < records.size() && ready.test(records.get(count))) {
                count++;
            }
            if (count < records.size()) {
                next.put(partition, at(records.get(count)));
                super.seek(partition, at(records.get(count)));
            }
            if (count > 0) {
                kept.put(partition, records.subList(0, count));
            }
        }
        if (kept.isEmpty() && !fetched.isEmpty()) {
            Registry.pause();
        }
        return new ConsumerRecords<>(kept, next);
    }

    private ConsumerRecords<byte[], byte[]> take(int most) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> taken = new HashMap<>();
        // Streams commits these once it has processed a partition's records, so they must not pass any that wait.
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(afterWaiting);
        int left = most;
        while (left > 0 && !waiting.isEmpty()) {
            TopicPartition partition = waiting.keySet().iterator().next();
            List<ConsumerRecord<byte[], byte[]>> records = Objects.requireNonNull(waiting.remove(partition));
            int count = Math.min(left, records.size());
            taken.put(partition, records.subList(0, count));
            if (count < records.size()) {
                waiting.put(partition, records.subList(count, records.size()));
            }
            left -= count;
        }
        waiting.forEach((partition, records) -> next.put(partition, at(records.get(0))));
        return new ConsumerRecords<>(taken, next);
    }

    private static OffsetAndMetadata at(ConsumerRecord<?, ?> record) {
        return new OffsetAndMetadata(record.offset(), record.leaderEpoch(), "");
    }

    private void giveBack() {
        waiting.forEach((partition, records) -> super.seek(partition, at(records.get(0))));
        waiting.clear();
    }

    @Override
    public long position(TopicPartition partition) {
        List<ConsumerRecord<byte[], byte[]>> records = waiting.get(partition);
        return records == null ? super.position(partition) : records.get(0).offset();
    }

    @Override
    public void pause(Collection<TopicPartition> partitions) {
        if (!Collections.disjoint(partitions, waiting.keySet())) {
            giveBack();
        }
        super.pause(partitions);
    }

    @Override
    public void seek(TopicPartition partition, long offset) {
        giveBack();
        super.seek(partition, offset);
    }

    @Override
    public void seek(TopicPartition partition, OffsetAndMetadata offset) {
        giveBack();
        super.seek(partition, offset);
    }

    @Override
    public void seekToBeginning(Collection<TopicPartition> partitions) {
        giveBack();
        super.seekToBeginning(partitions);
    }

    @Override
    public void seekToEnd(Collection<TopicPartition> partitions) {
        giveBack();
        super.seekToEnd(partitions);
    }

    @Override
    public void unsubscribe() {
        giveBack();
        super.unsubscribe();
    }
}
