package dev.undercurrent.topology.internal.client;

import dev.undercurrent.topology.internal.pacing.CommitPace;
import dev.undercurrent.topology.internal.pacing.StreamThreadState;
import dev.undercurrent.topology.internal.pacing.StreamThreads;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The main consumer. Where Kafka would silently move a position that is gone, it finds the right one, or says what was lost. */
final class ServiceConsumer extends PacedConsumer {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceConsumer.class);

    private final Map<String, Object> config;
    private final OffsetBackup backup;
    private final FailureStreaks streaks;
    private final StreamThreads threads;
    private final StreamThreadState thread;
    private final Counter lostRecords;

    private final TopicIds topicIds;

    /** Partitions that have never been read, and that Streams is just placing by {@code auto.offset.reset}. */
    private final Set<TopicPartition> starting = new HashSet<>();

    ServiceConsumer(
            Map<String, Object> config,
            IntSupplier affordable,
            Predicate<ConsumerRecord<byte[], byte[]>> ready,
            OffsetBackup backup,
            FailureStreaks streaks,
            StreamThreads threads,
            Counter lostRecords) {
        super(withoutResets(config), affordable, ready);
        this.config = config;
        this.backup = backup;
        topicIds = new TopicIds(backup::freshTopicId);
        this.streaks = streaks;
        this.threads = threads;
        thread = threads.ofClient(config);
        this.lostRecords = lostRecords;
    }

    /** The consumer then throws instead. Streams applies the user's own policy to what is thrown on from here. */
    private static Map<String, Object> withoutResets(Map<String, Object> config) {
        Map<String, Object> changed = new HashMap<>(config);
        changed.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        return changed;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        thread.errands().run();
        commitStarts();
        try {
            ConsumerRecords<byte[], byte[]> records =
                    super.poll(thread.timers().takeCutShort() ? Duration.ZERO : timeout);
            if (!ofKnownTopics(records)) {
                records.partitions()
                        .forEach(partition -> seek(
                                partition, records.records(partition).get(0).offset()));
                return ConsumerRecords.empty();
            }
            thread.uncommitted().addAll(records.partitions());
            if (config.containsKey(CommitPace.ADAPTS)) {
                thread.pace().polled(records.count(), this::backlog, System.currentTimeMillis());
            }
            return records;
        } catch (NoOffsetForPartitionException e) {
            resume(e.partitions());
        } catch (OffsetOutOfRangeException e) {
            if (topicIds.confirm(e.partitions())) {
                reposition(e);
            }
        }
        return ConsumerRecords.empty();
    }

    /** Whether the records are known to come from the topics that the positions were in. If not, they are fetched again. */
    private boolean ofKnownTopics(ConsumerRecords<byte[], byte[]> records) {
        Set<TopicPartition> assigned = assignment();
        return topicIds.follow(assigned) && (records.isEmpty() || topicIds.confirmIfDue(assigned));
    }

    /** The records that wait at the broker, but for those of tasks that are paused, as they are during a restore. */
    private long backlog() {
        Set<TopicPartition> paused = paused();
        return assignment().stream()
                .filter(partition -> !paused.contains(partition))
                .mapToLong(partition -> currentLag(partition).orElse(0))
                .sum();
    }

    /** Moves each partition to where the state has read it, if it has. */
    private void resume(Set<TopicPartition> partitions) {
        Map<TopicPartition, OffsetAndMetadata> found = backup.find(partitions, config);
        if (!found.isEmpty()) {
            // A seek would not do: Streams goes back to the committed offset whenever it revives a task.
            if (tryCommit(found)) {
                found.forEach((partition, offset) -> LOG.warn(
                        "The group's offset in {} has expired or was deleted. Reading goes on from {}, where the state left off",
                        partition,
                        offset.offset()));
            }
            return;
        }
        starting.addAll(partitions);
        throw new NoOffsetForPartitionException(partitions);
    }

    /** With an offset from the start, a partition's loss is seen even if it has had no tick yet, and other pipelines see whose group this is. */
    private void commitStarts() {
        if (!starting.isEmpty()) {
            Map<TopicPartition, OffsetAndMetadata> starts = starting.stream()
                    .filter(assignment()::contains)
                    .collect(Collectors.toMap(
                            partition -> partition, partition -> new OffsetAndMetadata(position(partition))));
            starting.clear();
            tryCommit(starts);
        }
    }

    private boolean tryCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        try {
            super.commitSync(offsets);
            return true;
        } catch (RebalanceInProgressException | CommitFailedException e) {
            return false;
        }
    }

    private void reposition(OffsetOutOfRangeException outOfRange) {
        Map<TopicPartition, OffsetAndMetadata> divergent =
                outOfRange instanceof LogTruncationException cut ? cut.divergentOffsets() : Map.of();
        beginningOffsets(outOfRange.partitions()).forEach((partition, first) -> {
            long wanted = Objects.requireNonNull(
                    outOfRange.offsetOutOfRangePartitions().get(partition));
            if (wanted < first) {
                lostRecords.increment((double) (first - wanted));
                LOG.error(
                        "Offsets {} to {} of {} were deleted before they were read, so up to {} ticks are lost. Raise the topic's retention, or keep the service's lag below it",
                        wanted,
                        first - 1,
                        partition,
                        first - wanted);
                seek(partition, first);
            } else {
                // Kafka would go back to the start, and every retained tick would be applied twice.
                long end = divergent.containsKey(partition)
                        ? divergent.get(partition).offset()
                        : Collections.min(endOffsets(List.of(partition)).values());
                LOG.error(
                        "The broker has cut {} short, from offset {} to {}. Reading goes on from there",
                        partition,
                        wanted,
                        end);
                seek(partition, end);
            }
        });
    }

    /** This is how Streams commits when it does not run exactly once. */
    @Override
    public void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets) {
        // An offset from a deleted topic must not be committed to a new one. If the broker is away, the commit waits or
        // fails by itself.
        topicIds.confirm(offsets.keySet());
        super.commitSync(offsets);
        streaks.committed(thread, offsets.keySet());
    }

    /** Streams gives a new thread a new identity, so a failed one that stayed in the group would hold its partitions until its session ended. */
    @Override
    public void close(CloseOptions options) {
        threads.forget(thread);
        super.close(options.withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
}
