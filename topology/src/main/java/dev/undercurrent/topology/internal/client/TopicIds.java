package dev.undercurrent.topology.internal.client;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicIdException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * The ids of the topics that one consumer reads. A topic that is deleted and created again has a new id. Kafka's consumer keeps its position in
 * it all the same, and skips the new topic's first records if there are already that many.
 */
final class TopicIds {
    private static final long CHECK_NANOS = Duration.ofSeconds(1).toNanos();

    private final UnaryOperator<String> currentId;
    private final Map<String, String> known = new HashMap<>();
    private Set<TopicPartition> followed = Set.of();
    private long checkedAt = System.nanoTime() - CHECK_NANOS;

    /** {@code currentId} asks the broker for a topic's id. */
    TopicIds(UnaryOperator<String> currentId) {
        this.currentId = currentId;
    }

    /** Learns the ids of newly assigned topics, and forgets those that are no longer read here. Returns false if the broker cannot say. */
    boolean follow(Set<TopicPartition> assigned) {
        if (!assigned.equals(followed)) {
            known.keySet()
                    .retainAll(assigned.stream().map(TopicPartition::topic).toList());
            if (!confirm(assigned)) {
                return false;
            }
            followed = assigned;
        }
        return true;
    }

    /** As {@link #confirm}, unless that has succeeded within the last second. */
    boolean confirmIfDue(Set<TopicPartition> assigned) {
        long now = System.nanoTime();
        if (now - checkedAt >= CHECK_NANOS) {
            if (!confirm(assigned)) {
                return false;
            }
            checkedAt = now;
        }
        return true;
    }

    /**
     * Returns whether the topics of these partitions are those that have been read so far, or false if the broker cannot say.
     *
     * @throws UnknownTopicIdException if one is not. The thread's producer would go on committing to the old topic, so a new thread has to read the new one.
     */
    boolean confirm(Set<TopicPartition> partitions) {
        return partitions.stream().map(TopicPartition::topic).distinct().allMatch(this::check);
    }

    private boolean check(String topic) {
        String id;
        try {
            id = currentId.apply(topic);
        } catch (UnknownTopicOrPartitionException deleted) {
            // Records that were fetched before it went are still good, and Streams sees its absence by itself.
            return true;
        } catch (RetriableException brokerAway) {
            return false;
        }
        if (!known.computeIfAbsent(topic, first -> id).equals(id)) {
            throw new UnknownTopicIdException(
                    "the topic " + topic + " was deleted and created again, so it is read from its start");
        }
        return true;
    }
}
