package dev.undercurrent.service.internal.health;

import static java.util.stream.Collectors.toMap;

import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.topology.internal.StreamsSettings;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.StreamsConfig;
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

    public StallWatch(Cluster cluster, Topics topics, StreamsConfig config) {
        this.cluster = cluster.impatient();
        cause = new StallCause(cluster, topics);
        long slowestCommit = Math.max(
                StreamsSettings.transactionTimeoutMillis(config).orElse(0),
                config.getLong(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG));
        limit = Duration.ofMillis(Math.max(LEAST_LIMIT.toMillis(), COMMITS_IN_THE_LIMIT * slowestCommit));
    }

    /** Forgets how long the input has waited. */
    void restartClock() {
        waits.clear();
    }

    /** Takes one look at the partitions that this instance reads, and returns what is stalled and the likely cause. */
    Optional<String> look(Set<TopicPartition> assigned) {
        readCommitted();
        long now = System.nanoTime();
        ListOffsetsResult ends = cluster.admin()
                .listOffsets(
                        assigned.stream().collect(toMap(partition -> partition, partition -> OffsetSpec.latest())),
                        new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(Cluster.PROBE_MILLIS));
        for (TopicPartition partition : assigned) {
            note(partition, endOf(ends, partition), now);
        }
        return assigned.stream()
                .sorted(Comparator.comparing(TopicPartition::toString))
                .filter(partition -> isStalled(partition, now))
                .findFirst()
                .map(partition -> "stalled: nothing of " + partition + " has been committed for over "
                        + limit.toSeconds() + " s, though records wait. " + cause.likely());
    }

    private void readCommitted() {
        try {
            committed = cluster.committedOffsets();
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
        try (KafkaConsumer<byte[], byte[]> reader = cluster.clients().consumer()) {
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
}
