package dev.undercurrent.topology.internal.client;

import dev.undercurrent.topology.internal.pacing.StreamThreadState;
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
    private final Map<TopicPartition, Integer> byPartition = new ConcurrentHashMap<>();
    private final AtomicInteger overall = new AtomicInteger();

    void committed(StreamThreadState thread, Set<TopicPartition> partitions) {
        thread.uncommitted().removeAll(partitions);
        byPartition.keySet().removeAll(partitions);
        overall.set(0);
    }

    /** Counts a failure of a thread, and returns the longest streak that it adds to. */
    public int failed(StreamThreadState thread) {
        int longest = overall.incrementAndGet();
        for (TopicPartition partition : thread.uncommitted()) {
            longest = Math.max(longest, byPartition.merge(partition, 1, Integer::sum));
        }
        return longest;
    }
}
