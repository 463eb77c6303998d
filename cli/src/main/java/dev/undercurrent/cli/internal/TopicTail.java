package dev.undercurrent.cli.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;

/** Follows the committed records of every partition of a topic, including partitions that are added later. */
public final class TopicTail implements AutoCloseable {
    private static final Duration LOOK_FOR_PARTITIONS = Duration.ofSeconds(10);
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final String topic;
    private final long backlog;
    private long lastLook;

    /** Starts {@code backlog} offsets before the end of each partition, or at its beginning. */
    public TopicTail(Cluster cluster, String topic, long backlog) {
        consumer = cluster.consumer();
        this.topic = topic;
        this.backlog = backlog;
    }

    /** The records that arrive within a short wait. While the broker or the topic is away, there are none. */
    public Iterable<ConsumerRecord<byte[], byte[]>> poll() {
        try {
            if (consumer.assignment().isEmpty() || System.nanoTime() - lastLook > LOOK_FOR_PARTITIONS.toNanos()) {
                lastLook = System.nanoTime();
                assign();
            }
        } catch (RetriableException brokerIsAway) {
            return List.of();
        }
        if (consumer.assignment().isEmpty()) {
            LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
            return List.of();
        }
        return consumer.poll(Duration.ofMillis(200));
    }

    private void assign() {
        List<TopicPartition> all = consumer.partitionsFor(topic, TIMEOUT).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
        List<TopicPartition> added = all.stream()
                .filter(partition -> !consumer.assignment().contains(partition))
                .toList();
        if (!added.isEmpty()) {
            Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(added, TIMEOUT);
            Map<TopicPartition, Long> ends = consumer.endOffsets(added, TIMEOUT);
            consumer.assign(all);
            ends.forEach((partition, end) ->
                    consumer.seek(partition, Math.max(beginnings.getOrDefault(partition, 0L), end - backlog)));
        }
    }

    @Override
    public void close() {
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
    }
}
