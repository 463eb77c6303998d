package dev.undercurrent.service.internal.health;

import static java.util.stream.Collectors.toMap;

import dev.undercurrent.service.internal.cluster.Cluster;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices that input has waited for a long time with no commit. It asks the brokers and not the stream threads, so it sees a stall whatever
 * its cause.
 */
public final class StallWatch {
    private static final Logger LOG = LoggerFactory.getLogger(StallWatch.class);
    private static final Duration LEAST_LIMIT = Duration.ofMinutes(1);

    /** A limit of this many commit intervals or transaction timeouts lets one transaction be lost and done again. */
    private static final int COMMITS_IN_THE_LIMIT = 3;

    private static final Duration POLL = Duration.ofMillis(200);

    /** The offsets from {@code committed} to {@code end} have been in the partition since some time in nanoseconds. */
    private record Wait(long committed, long end, long since) {}

    private final Cluster cluster;
    private final StallCause cause;
    private final Duration limit;
    private final Map<TopicPartition, Wait> waits = new HashMap<>();

    /** Waits whose offsets turned out to hold only transaction markers and aborted records, which Streams need not commit. */
    private final Map<TopicPartition, Wait> empty = new HashMap<>();

    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    private volatile @Nullable String stall;

    public StallWatch(Cluster cluster, StallCause cause, Properties settings) {
        this.cluster = cluster;
        this.cause = cause;
        StreamsConfig config = new StreamsConfig(settings);
        long transaction = Long.parseLong(config.getProducerConfigs("producer")
                .getOrDefault(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 0)
                .toString()
                .strip());
        limit = Collections.max(List.of(
                LEAST_LIMIT,
                Duration.ofMillis(Math.max(transaction, config.getLong(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG)))
                        .multipliedBy(COMMITS_IN_THE_LIMIT)));
    }

    /** What is stalled and the likely cause, or empty. Safe to call from any thread. */
    public Optional<String> describe() {
        return Optional.ofNullable(stall);
    }

    /** Starts the clock again, while there is a known reason why nothing is committed. A stall that has begun ends only with a commit. */
    public void excuse() {
        if (stall == null) {
            waits.clear();
        }
    }

    /** Takes one look at the partitions that this instance reads. */
    public void look(Set<TopicPartition> assigned) {
        readCommitted();
        long now = System.nanoTime();
        ListOffsetsResult ends = cluster.admin()
                .listOffsets(
                        assigned.stream().collect(toMap(partition -> partition, partition -> OffsetSpec.latest())),
                        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(Cluster.PROBE_MILLIS));
        for (TopicPartition partition : assigned) {
            note(partition, endOf(ends, partition), now);
        }
        report(assigned.stream()
                .sorted(Comparator.comparing(TopicPartition::toString))
                .filter(partition -> isStalled(partition, now))
                .findFirst());
    }

    private void readCommitted() {
        try {
            committed = cluster.get(
                    cluster.admin()
                            .listConsumerGroupOffsets(
                                    cluster.applicationId(),
                                    new ListConsumerGroupOffsetsOptions().timeoutMs(Cluster.PROBE_MILLIS))
                            .partitionsToOffsetAndMetadata(),
                    "describe the group " + cluster.applicationId());
        } catch (RetriableException e) {
            LOG.debug("The group's coordinator does not answer, so nothing can be committed either", e);
        }
    }

    /** A partition whose leader does not answer may hold any number of records. */
    private long endOf(ListOffsetsResult ends, TopicPartition partition) {
        try {
            return cluster.get(ends.partitionResult(partition), "describe the topic " + partition.topic())
                    .offset();
        } catch (RetriableException e) {
            return Long.MAX_VALUE;
        }
    }

    private void note(TopicPartition partition, long end, long now) {
        OffsetAndMetadata offset = committed.get(partition);
        Wait fresh = new Wait(offset == null ? 0 : offset.offset(), end, now);
        Wait passed = empty.get(partition);
        if (end <= fresh.committed || (passed != null && passed.committed == fresh.committed && passed.end == end)) {
            waits.remove(partition);
        } else {
            waits.merge(
                    partition,
                    fresh,
                    (old, next) -> old.committed != next.committed || (old.end == Long.MAX_VALUE && end != old.end)
                            ? next
                            : old);
        }
    }

    private boolean isStalled(TopicPartition partition, long now) {
        Wait wait = waits.get(partition);
        if (wait == null || Duration.ofNanos(now - wait.since).compareTo(limit) < 0) {
            return false;
        }
        if (isEmpty(partition, wait)) {
            empty.put(partition, wait);
            waits.remove(partition);
            return false;
        }
        return true;
    }

    /** Reads the offsets that wait, and returns true only if it gets through them without a record. */
    private boolean isEmpty(TopicPartition partition, Wait wait) {
        try (KafkaConsumer<byte[], byte[]> reader = cluster.consumer()) {
            reader.assign(List.of(partition));
            reader.seek(partition, wait.committed);
            for (long waited = 0; waited < Cluster.PROBE_MILLIS; waited += POLL.toMillis()) {
                List<ConsumerRecord<byte[], byte[]>> records = reader.poll(POLL).records(partition);
                if (!records.isEmpty()) {
                    return records.get(0).offset() >= wait.end;
                }
                if (reader.position(partition, Duration.ofMillis(Cluster.PROBE_MILLIS)) >= wait.end) {
                    return true;
                }
            }
        } catch (RetriableException e) {
            LOG.debug("{} cannot be read", partition, e);
        }
        return false;
    }

    private void report(Optional<TopicPartition> stalled) {
        String before = stall;
        stall = stalled.map(partition -> "stalled: nothing of " + partition + " has been committed for over "
                        + limit.toSeconds() + " s, though records wait. " + cause.likely())
                .orElse(null);
        if (before == null && stall != null) {
            LOG.error("The service is {}", stall);
        } else if (before != null && stall == null) {
            LOG.info("The service is no longer stalled");
        }
    }
}
