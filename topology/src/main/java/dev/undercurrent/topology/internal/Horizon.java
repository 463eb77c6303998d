package dev.undercurrent.topology.internal;

import java.time.Instant;
import java.util.Comparator;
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
     * A watermark: the records that the input and the repartition topic had at some moment, or those of them whose ticks are before some time.
     *
     * @param serial counts up with the moment
     * @param ends each partition's next offset
     * @param before that time, as {@link #millis} gives it, or {@link Long#MAX_VALUE} for no limit
     */
    record Mark(long serial, Map<TopicPartition, Long> ends, long before) {
        /** Has no record. */
        public static final Mark NONE = new Mark(-1, Map.of());

        /** Each mark has all the ticks of those before it. */
        public static final Comparator<Mark> ORDER =
                Comparator.comparingLong(Mark::serial).thenComparingLong(Mark::before);

        public Mark(long serial, Map<TopicPartition, Long> ends) {
            this(serial, ends, Long.MAX_VALUE);
        }

        /** A time in epoch milliseconds, rounded down. Times too far off for a long are brought in, so each is below {@link Long#MAX_VALUE}. */
        public static long millis(Instant time) {
            long limit = Long.MAX_VALUE / 1000 - 1;
            return Math.max(-limit, Math.min(limit, time.getEpochSecond())) * 1000 + time.getNano() / 1_000_000;
        }

        long end(TopicPartition partition) {
            return ends.getOrDefault(partition, 0L);
        }

        boolean has(TopicPartition partition, long offset) {
            return offset < end(partition);
        }
    }

    /**
     * Per-partition watermarks. A tick may be released once every input partition's watermark has passed it.
     *
     * @param partition the one of the repartition topic that this holds for
     * @param marks for each input partition, a mark. Whatever that partition holds that must come before a tick of the mark has been processed here.
     * @param latest the mark as of which the input has no other partitions
     */
    record Clearance(TopicPartition partition, Map<TopicPartition, Mark> marks, Mark latest) {}

    /** Whether the input may have more than one partition. */
    boolean spread();

    /** The latest that is known for a partition of the repartition topic. Asking shows that ticks are waiting. */
    Optional<Clearance> clearance(int partition);
}
