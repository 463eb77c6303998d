package dev.undercurrent.topology.internal.client;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.TopicPartition;

/**
 * Counts the failures of stream threads that had no commit between them. It counts for each partition that a failed thread was reading,
 * so that another thread's commits don't hide one that never gets on.
 */
public final class FailureStreaks {
    /** The partitions of which this thread has taken records since it last committed them. */
    private static final ThreadLocal<Set<TopicPartition>> READING = ThreadLocal.withInitial(HashSet::new);

    private final Map<TopicPartition, Integer> byPartition = new ConcurrentHashMap<>();
    private final AtomicInteger overall = new AtomicInteger();

    void reading(Set<TopicPartition> partitions) {
        READING.get().addAll(partitions);
    }

    void committed(Set<TopicPartition> partitions) {
        READING.get().removeAll(partitions);
        byPartition.keySet().removeAll(partitions);
        overall.set(0);
    }

    /** Counts a failure of the calling thread, and returns the longest streak that it adds to. */
    public int failed() {
        int longest = overall.incrementAndGet();
        for (TopicPartition partition : READING.get()) {
            longest = Math.max(longest, byPartition.merge(partition, 1, Integer::sum));
        }
        return longest;
    }
}
