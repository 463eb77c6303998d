package dev.undercurrent.topology.internal.client;

import dev.undercurrent.serdes.internal.state.StoredPosition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.ToIntFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a copy of every committed offset in the changelog, in the commit's own transaction. Kafka forgets a group's offsets after a
 * week without members, but not its state, and reading from the start again would apply each retained tick twice.
 */
public final class OffsetBackup {
    private static final Logger LOG = LoggerFactory.getLogger(OffsetBackup.class);

    /** A stream thread waits for the answer, so this is well within a transaction's time. */
    private static final int TIMEOUT_MILLIS = 3000;

    private final String changelog;
    private final Admin admin;
    private final Map<String, String> topicIds = new ConcurrentHashMap<>();

    OffsetBackup(String changelog, Admin admin) {
        this.changelog = changelog;
        this.admin = admin;
    }

    /** The changelog's records for a commit. */
    List<ProducerRecord<byte[], byte[]>> records(
            Map<TopicPartition, OffsetAndMetadata> offsets, ToIntFunction<String> partitionCount) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        offsets.forEach((source, offset) -> {
            String id = topicIds.computeIfAbsent(source.topic(), this::askTopicId);
            StoredPosition position = new StoredPosition(source.topic(), source.partition(), id, offset.offset());
            int partition = source.partition() % partitionCount.applyAsInt(changelog);
            records.add(new ProducerRecord<>(changelog, partition, position.key(), position.value()));
        });
        return records;
    }

    /** The copied offsets of those partitions that have one. {@code config} is that of the main consumer. */
    Map<TopicPartition, OffsetAndMetadata> find(Set<TopicPartition> partitions, Map<String, Object> config) {
        Map<TopicPartition, OffsetAndMetadata> found = new HashMap<>();
        try (KafkaConsumer<byte[], byte[]> reader = GrouplessConsumers.like(config, Map.of())) {
            int count = reader.partitionsFor(changelog).size();
            for (TopicPartition source : partitions) {
                ChangelogSearch.last(
                                reader,
                                new TopicPartition(changelog, source.partition() % count),
                                position -> position.topic().equals(source.topic())
                                        && position.partition() == source.partition())
                        .position()
                        .filter(this::isOfTodaysTopic)
                        .ifPresent(position -> found.put(source, new OffsetAndMetadata(position.offset())));
            }
        }
        return found;
    }

    private boolean isOfTodaysTopic(StoredPosition position) {
        boolean same = position.topicId().equals(freshTopicId(position.topic()));
        if (!same) {
            LOG.warn(
                    "The topic {} was deleted and created again, so its partition {} is read as new",
                    position.topic(),
                    position.partition());
        }
        return same;
    }

    /** The topic's id as the broker has it now, for when it may have been created again. */
    String freshTopicId(String topic) {
        String id = askTopicId(topic);
        topicIds.put(topic, id);
        return id;
    }

    private String askTopicId(String topic) {
        DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS);
        try {
            Map<String, TopicDescription> found = admin.describeTopics(List.of(topic), options)
                    .allTopicNames()
                    .get();
            return String.valueOf(found.values().iterator().next().topicId());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
        }
    }
}
