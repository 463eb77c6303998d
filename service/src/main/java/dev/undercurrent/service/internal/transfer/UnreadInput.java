package dev.undercurrent.service.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.topology.internal.ordering.TickTimes;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** The records of its input that a pipeline has yet to read. */
record UnreadInput(Cluster cluster, Topics topics, TopicScan scan, TickTimes times) {
    /** The input of a running pipeline counts as read once its offsets have not moved for this long, which also lets its merge finish. */
    private static final Duration SETTLED = Duration.ofSeconds(3);

    /** It gets this long while more is left than the marker that may end each partition, as a rebalance may be holding it up. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final Duration LOOK_AGAIN = Duration.ofMillis(200);

    private Map<TopicPartition, Long> ends() {
        Map<TopicPartition, Long> ends = new HashMap<>();
        cluster.inputs(topics).forEach(input -> ends.putAll(cluster.ends(input)));
        return ends;
    }

    /** The offset that the pipeline will read next in each of some partitions. */
    private Map<TopicPartition, Long> starts(Set<TopicPartition> partitions) {
        Map<TopicPartition, Long> from = scan.beginnings(partitions);
        cluster.committedOffsets()
                .forEach((partition, offset) -> from.computeIfPresent(
                        partition, (any, first) -> offset == null ? first : Math.max(first, offset.offset())));
        return from;
    }

    /** Waits for a running pipeline to read what is there now. It returns how many records were left if it gave up, or else 0. */
    long awaitRead() {
        Map<TopicPartition, Long> ends = ends();
        long before = Long.MAX_VALUE;
        for (long movedAt = System.nanoTime();
                System.nanoTime() - movedAt < (before > ends.size() ? PATIENCE : SETTLED).toNanos();
                LockSupport.parkNanos(LOOK_AGAIN.toNanos())) {
            long left = starts(ends.keySet()).entrySet().stream()
                    .mapToLong(start -> Math.max(0, requireNonNull(ends.get(start.getKey())) - start.getValue()))
                    .sum();
            movedAt = left < before ? System.nanoTime() : movedAt;
            before = left;
        }
        return before > ends.size() ? before : 0;
    }

    /** For each key, the time of its latest tick, in epoch milliseconds. */
    Map<String, Long> latestByKey() {
        Map<String, Long> latest = new HashMap<>();
        Map<TopicPartition, Long> ends = ends();
        scan.read("Looking at the unread ticks", starts(ends.keySet()), ends, record -> {
            long time = record.key() == null ? Long.MAX_VALUE : times.earliest(record);
            if (time != Long.MAX_VALUE) {
                latest.merge(new String(record.key(), UTF_8), time, Math::max);
            }
            return true;
        });
        return latest;
    }

    /**
     * Moves a stopped pipeline's offsets past the records at the start of each partition whose ticks saved state has had, and returns their number.
     *
     * @param reached gives the time of each series' latest tick in that state, and is called only if there are records
     */
    long passOver(Supplier<Map<String, Instant>> reached) {
        Map<TopicPartition, Long> ends = ends();
        Map<TopicPartition, Long> starts = starts(ends.keySet());
        if (starts.equals(ends)) {
            return 0;
        }
        Map<String, Instant> latest = reached.get();
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        long[] passed = {0};
        scan.read("Looking for ticks that the state has had", starts, ends, record -> {
            Set<Boolean> old = new HashSet<>();
            times.forEachTick(
                    record,
                    (series, tick) -> old.add(tick.time()
                            .filter(time -> !time.isAfter(latest.getOrDefault(series, Instant.MIN)))
                            .isPresent()));
            if (old.contains(true) && !old.contains(false)) {
                offsets.put(
                        new TopicPartition(record.topic(), record.partition()),
                        new OffsetAndMetadata(record.offset() + 1));
                passed[0]++;
            }
            return !old.contains(false);
        });
        cluster.setOffsets(offsets);
        return passed[0];
    }
}
