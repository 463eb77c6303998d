package dev.undercurrent.service.internal.notify;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A receiver's membership of its consumer group. It reads the partitions that it is given into their queues, and commits their checkpoints. */
final class IncidentFeed implements ConsumerRebalanceListener {
    private static final Logger LOG = LoggerFactory.getLogger(IncidentFeed.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    /** Reading stops while this many records wait in memory. The rest wait in the topic. */
    private static final int MOST_UNSENT = 10_000;

    private final Consumer<byte[], byte[]> consumer;
    private final Instant started;
    private final Function<Checkpoint, PartitionQueue> newQueue;
    private final IntConsumer lost;
    private final Map<TopicPartition, PartitionQueue> queues = new LinkedHashMap<>();
    private final Map<TopicPartition, OffsetAndMetadata> committed = new HashMap<>();

    /** {@code started} counts as the receiver's first start if the group has no other. {@code lost} hears of each partition that is taken away. */
    IncidentFeed(
            Consumer<byte[], byte[]> consumer,
            String topic,
            Instant started,
            Function<Checkpoint, PartitionQueue> newQueue,
            IntConsumer lost) {
        this.consumer = consumer;
        this.started = started;
        this.newQueue = newQueue;
        this.lost = lost;
        consumer.subscribe(List.of(topic), this);
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        // Nothing is fetched until the checkpoint is known.
        consumer.pause(partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        for (TopicPartition partition : partitions) {
            queues.remove(partition);
            committed.remove(partition);
            lost.accept(partition.partition());
        }
    }

    /** Reads what comes within the wait, and keeps this instance in the group. */
    void poll(Duration wait) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(wait);
        queues.forEach((partition, queue) -> {
            records.records(partition).forEach(queue::add);
            // The lag of a paused partition is out of date.
            boolean atEnd = !consumer.paused().contains(partition)
                    && consumer.currentLag(partition).orElse(1) <= 0;
            queue.readUpTo(consumer.position(partition, TIMEOUT), atEnd);
        });
        consumer.assignment().stream()
                .filter(partition -> !queues.containsKey(partition))
                .forEach(this::takeOver);
        if (unsent() < MOST_UNSENT) {
            consumer.resume(queues.keySet());
        } else {
            consumer.pause(queues.keySet());
        }
    }

    private void takeOver(TopicPartition partition) {
        Set<TopicPartition> one = Set.of(partition);
        OffsetAndMetadata stored = consumer.committed(one, TIMEOUT).get(partition);
        // An offset beyond the end is of an earlier topic with this name.
        boolean usable = stored != null
                && stored.offset() <= consumer.endOffsets(one, TIMEOUT).getOrDefault(partition, 0L);
        consumer.seekToBeginning(one);
        queues.put(
                partition,
                newQueue.apply(
                        stored != null && usable ? Checkpoint.read(stored, started) : Checkpoint.first(started)));
    }

    /** The queues, in an order that changes with each call, so that a busy partition keeps no other waiting. */
    List<PartitionQueue> inTurn() {
        queues.keySet().stream()
                .findFirst()
                .ifPresent(first -> queues.put(first, Objects.requireNonNull(queues.remove(first))));
        return List.copyOf(queues.values());
    }

    int unsent() {
        return queues.values().stream().mapToInt(PartitionQueue::unsent).sum();
    }

    int held() {
        return queues.values().stream().mapToInt(PartitionQueue::held).sum();
    }

    /** Whether it has partitions, and knows of each what is open. */
    boolean rebuilt() {
        return !queues.isEmpty() && queues.values().stream().allMatch(PartitionQueue::rebuilt);
    }

    List<Notice> stillOpen() {
        return queues.values().stream()
                .flatMap(queue -> queue.stillOpen().stream())
                .toList();
    }

    /** Commits the checkpoints if they have changed. Call it only while the outbox is empty. */
    void commit() {
        Map<TopicPartition, OffsetAndMetadata> current = new HashMap<>();
        queues.forEach(
                (partition, queue) -> current.put(partition, queue.checkpoint().write()));
        if (!current.equals(committed) && tryCommit(current)) {
            committed.putAll(current);
        }
    }

    /** Whether the group confirms that the partitions are still this instance's, by taking the last commit once more. */
    boolean stillOurs() {
        return !committed.isEmpty() && tryCommit(Map.copyOf(committed));
    }

    private boolean tryCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        try {
            consumer.commitSync(offsets, TIMEOUT);
            return true;
        } catch (CommitFailedException | RebalanceInProgressException | RetriableException e) {
            LOG.debug("The offsets of the notifications will be committed later", e);
            return false;
        }
    }
}
