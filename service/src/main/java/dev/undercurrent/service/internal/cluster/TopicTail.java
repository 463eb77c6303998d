package dev.undercurrent.service.internal.cluster;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;

/** Follows the committed records of every partition of a topic, including partitions that are added later. */
public final class TopicTail implements AutoCloseable {
    private static final Duration LOOK_FOR_PARTITIONS = Duration.ofSeconds(10);
    private static final int FURTHEST_RESUME = 10;
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final String topic;
    private final long backlog;
    private final Map<Integer, Long> resumeAt;
    private final Map<TopicPartition, Long> endsAtStart = new HashMap<>();
    private long lastLook;

    /** Starts {@code backlog} offsets before the end of each partition, or at its beginning. */
    public TopicTail(Cluster cluster, String topic, long backlog) {
        this(cluster, topic, backlog, Map.of());
    }

    /** Likewise, or earlier, at the offset that {@code resumeAt} has for a partition, unless that is ten times as far back. */
    public TopicTail(Cluster cluster, String topic, long backlog, Map<Integer, Long> resumeAt) {
        consumer = cluster.clients().consumer();
        this.resumeAt = resumeAt;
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

    /** What the topic had when this began, or comes in the time given, of which each partition keeps its last few bytes. */
    public List<ConsumerRecord<byte[], byte[]>> latest(long bytesPerPartition, Duration patience) {
        Map<Integer, Deque<ConsumerRecord<byte[], byte[]>>> kept = new TreeMap<>();
        Map<Integer, Long> bytes = new HashMap<>();
        long deadline = System.nanoTime() + patience.toNanos();
        do {
            for (ConsumerRecord<byte[], byte[]> record : poll()) {
                Deque<ConsumerRecord<byte[], byte[]>> own =
                        kept.computeIfAbsent(record.partition(), any -> new ArrayDeque<>());
                own.add(record);
                long size = bytes.getOrDefault(record.partition(), 0L) + record.serializedValueSize();
                while (size > bytesPerPartition && own.size() > 1) {
                    size -= own.remove().serializedValueSize();
                }
                bytes.put(record.partition(), size);
            }
        } while (!caughtUp() && System.nanoTime() - deadline < 0);
        return kept.values().stream().flatMap(Deque::stream).toList();
    }

    /** Hands over the records that the topic had when this began, and perhaps a few more, unless it is stopped first. */
    public void catchUp(Consumer<ConsumerRecord<byte[], byte[]>> reader, BooleanSupplier running) {
        while (running.getAsBoolean() && !caughtUp()) {
            poll().forEach(reader);
        }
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
            endsAtStart.putAll(ends);
            ends.forEach((partition, end) -> {
                long resume = resumeAt.getOrDefault(partition.partition(), end);
                long start =
                        (end - resume) / FURTHEST_RESUME > backlog ? end - backlog : Math.min(resume, end - backlog);
                consumer.seek(partition, Math.max(beginnings.getOrDefault(partition, 0L), start));
            });
        }
    }

    /** Whether a record lies before the offset at which its partition was to be resumed. One beyond the end is of an earlier topic with this name. */
    public boolean isBeforeResume(ConsumerRecord<?, ?> record) {
        long resume = resumeAt.getOrDefault(record.partition(), 0L);
        return record.offset() < resume
                && resume <= endsAtStart.getOrDefault(new TopicPartition(topic, record.partition()), 0L);
    }

    /** The next offset of each partition. */
    public Map<Integer, Long> positions() {
        Map<Integer, Long> positions = new HashMap<>(resumeAt);
        consumer.assignment()
                .forEach(partition -> positions.put(partition.partition(), consumer.position(partition, TIMEOUT)));
        return positions;
    }

    /** Whether it has given every record that was there when it began. */
    public boolean caughtUp() {
        try {
            return !endsAtStart.isEmpty()
                    && endsAtStart.entrySet().stream()
                            .allMatch(end -> consumer.position(end.getKey(), TIMEOUT) >= end.getValue());
        } catch (RetriableException brokerIsAway) {
            return false;
        }
    }

    @Override
    public void close() {
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
    }
}
