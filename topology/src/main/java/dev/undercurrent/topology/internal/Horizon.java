package dev.undercurrent.topology.internal;

import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;

/** What is known of how far the input's partitions have come through the repartition topic. */
public interface Horizon {
    /** For an input of one partition, whose ticks are in order as they come. */
    Horizon IN_ORDER = new Horizon() {
        @Override
        public boolean spread() {
            return false;
        }

        @Override
        public Optional<Clearance> clearance(int partition) {
            return Optional.empty();
        }
    };

    /**
     * The records that the input and the repartition topic had at some moment.
     *
     * @param serial counts up with time
     * @param ends each partition's next offset
     */
    record Mark(long serial, Map<TopicPartition, Long> ends) {
        /** Has no record. */
        public static final Mark NONE = new Mark(-1, Map.of());

        boolean has(TopicPartition partition, long offset) {
            return offset < ends.getOrDefault(partition, 0L);
        }
    }

    /**
     * Which ticks need wait for no more from each input partition.
     *
     * @param partition the one of the repartition topic that this holds for
     * @param marks for each input partition, a mark. Whatever was sent to that partition before any record that the mark
     *     has, has been processed here.
     * @param latest the mark as of which the input has no other partitions
     */
    record Clearance(TopicPartition partition, Map<TopicPartition, Mark> marks, Mark latest) {}

    /** Whether the input may have more than one partition. */
    boolean spread();

    /** The latest that is known for a partition of the repartition topic. Asking shows that ticks are waiting. */
    Optional<Clearance> clearance(int partition);
}
