package dev.undercurrent.service.internal.cluster;

import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.topology.internal.client.ChangelogSearch;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks that the consumer group and the state that an {@code application.id} names are this pipeline's, and that they agree. */
public record GroupCheck(Cluster cluster, Topics topics) {
    private static final Logger LOG = LoggerFactory.getLogger(GroupCheck.class);

    public void requireAtStart() {
        requireNoOtherMembers();
        Map<TopicPartition, OffsetAndMetadata> offsets = cluster.committedOffsets();
        Set<String> committed =
                offsets.keySet().stream().map(TopicPartition::topic).collect(Collectors.toSet());
        topics.formerInput().ifPresent(former -> warnOfUnread(former, offsets));
        // A pipeline that has moved to this input keeps the old one's offsets for a while.
        if (committed.stream().noneMatch(topics::reads)) {
            refuseOthers(committed);
            requireKnownPositions();
        }
    }

    /** Two pipelines that start together both find the group empty. The one whose topic is not assigned gives way. */
    public void requireNoOtherMembers() {
        refuseOthers(cluster.members().stream()
                .flatMap(member -> member.assignment().topicPartitions().stream())
                .map(TopicPartition::topic)
                .collect(Collectors.toSet()));
    }

    private void warnOfUnread(String former, Map<TopicPartition, OffsetAndMetadata> offsets) {
        Stream<TopicPartition> read =
                offsets.keySet().stream().filter(partition -> partition.topic().equals(former));
        long unread = cluster.endOffsets(former, read).entrySet().stream()
                .mapToLong(end -> end.getValue().offset()
                        - Objects.requireNonNull(offsets.get(end.getKey())).offset())
                .filter(lag -> lag > 0)
                .sum();
        if (unread > 0) {
            LOG.warn("Up to {} ticks in the former input {} have not been read, and will not be", unread, former);
        }
    }

    /** Refuses a group or a state that reads none of our input, but some other topic. */
    private void refuseOthers(Set<String> read) {
        List<String> others = read.stream()
                .filter(topic -> !topic.equals(cluster.repartition())
                        && !topics.formerInput().equals(Optional.of(topic)))
                .sorted()
                .toList();
        if (read.stream().noneMatch(topics::reads) && !others.isEmpty()) {
            throw new InputException(
                    "The application " + cluster.applicationId() + " reads " + String.join(", ", others)
                            + ", but topics.input is " + topics.describeInputs()
                            + ". Give this pipeline its own kafka.application.id. If it is the same pipeline and its input has moved, set topics.formerInput to "
                            + others.get(0));
        }
    }

    /** With no offsets in the group, only the changelog says what the state has read. */
    private void requireKnownPositions() {
        String changelog = cluster.changelog();
        int partitions = cluster.partitions(changelog).orElse(0);
        if (partitions == 0 || topics.formerInput().isPresent()) {
            return;
        }
        Set<String> read = new HashSet<>();
        List<Long> unplaced = new ArrayList<>();
        try (KafkaConsumer<byte[], byte[]> reader = cluster.clients().consumer()) {
            for (int partition = 0; partition < partitions; partition++) {
                ChangelogSearch search =
                        ChangelogSearch.last(reader, new TopicPartition(changelog, partition), position -> {
                            read.add(position.topic());
                            return true;
                        });
                if (search.position().isEmpty()) {
                    search.lastTick().ifPresent(unplaced::add);
                }
            }
        }
        refuseOthers(read);
        if (!unplaced.isEmpty()) {
            throw new InputException(
                    "The offsets of " + cluster.applicationId()
                            + " have expired or were deleted, and its state does not say how far it has read "
                            + topics.describeInputs()
                            + ", so ticks would be applied twice. Its last tick has the timestamp "
                            + Instant.ofEpochMilli(Collections.max(unplaced))
                            + ". Set the group's offsets to just after that with kafka-consumer-groups --reset-offsets --to-datetime; to start afresh, change kafka.application.id");
        }
    }
}
