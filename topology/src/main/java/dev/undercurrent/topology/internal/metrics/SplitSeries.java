package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.KeyHash;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices a series whose ticks arrive on two partitions, and so feed two states. That happens when its producers hash keys differently, or when a repartition uses another hash than they did.
 *
 * <p>An instance is sure of it if it has both partitions. Otherwise it can only see that a new series was placed by another hash than all the
 * earlier ones of its partition.
 */
final class SplitSeries {
    private static final Logger LOG = LoggerFactory.getLogger(SplitSeries.class);
    private static final long LOG_PAUSE_NANOS = Duration.ofSeconds(10).toNanos();

    /** Fewer series could all fit some hash by chance. */
    private static final int SERIES_TO_TELL_A_HASH = 4;

    private static final String REMEDY_WITH_KEYS =
            "Unless the input has just gained partitions, its producers hash keys differently: Java's use murmur2, kcat and librdkafka crc32, and Sarama fnv1a."
                    + " Give `send --partitioner` the others' hash. Or set topics.repartition to the input's number of partitions, and topics.partitioner to the hash whose state is to be kept";

    private static final String REMEDY_WITH_REPARTITION =
            "The state was placed by another hash than topics.partitioner. Set that to the hash of the producers that built the state";

    /** The series of one task. */
    final class Partition implements AutoCloseable {
        private final int number;
        private final NameSet names = new NameSet();

        /** The hashes that would have put all of its series here. */
        private final Set<KeyHash> hashes = EnumSet.allOf(KeyHash.class);

        private int seen;

        private Partition(int number) {
            this.number = number;
        }

        /** Notes a series that has state here. */
        void holds(String series) {
            names.add(series);
            hashes.removeIf(hash -> !placesHere(hash, series));
            seen++;
        }

        private boolean placesHere(KeyHash hash, String series) {
            int count = partitionCount;
            return count > 0 && hash.partition(series, count) == number;
        }

        /** Notes a series that has just had its first tick here. */
        void begins(String series) {
            for (Partition other : partitions) {
                if (other.number != number && other.names.contains(series)) {
                    split.increment();
                    warn("%s has state in partition %d, but a tick in partition %d has begun it again at step 0"
                            .formatted(Words.quote(series), other.number, number));
                }
            }
            if (seen >= SERIES_TO_TELL_A_HASH && !hashes.isEmpty() && partitions.size() < partitionCount) {
                compareHashes(series);
            }
            holds(series);
        }

        private void compareHashes(String series) {
            List<KeyHash> fitting = Stream.of(KeyHash.values())
                    .filter(hash -> placesHere(hash, series))
                    .toList();
            if (!fitting.isEmpty() && Collections.disjoint(fitting, hashes)) {
                warn(
                        "The series of partition %d were placed by %s, but the new %s by %s. If it has state in another instance's partition, it has begun again at step 0"
                                .formatted(
                                        number,
                                        hashes.iterator().next().label(),
                                        Words.quote(series),
                                        fitting.get(0).label()));
            }
        }

        void drops(String series) {
            names.remove(series);
        }

        @Override
        public void close() {
            partitions.remove(this);
        }
    }

    private final String remedy;
    private final Counter split;
    private final Set<Partition> partitions = ConcurrentHashMap.newKeySet();
    private volatile int partitionCount;
    private long loggedAt = System.nanoTime() - LOG_PAUSE_NANOS;

    SplitSeries(boolean repartitions, Meters meters) {
        remedy = repartitions ? REMEDY_WITH_REPARTITION : REMEDY_WITH_KEYS;
        split = meters.counter("split.series", "Series that began again in a second partition");
    }

    void inputHas(int count) {
        partitionCount = count;
    }

    Partition open(int number) {
        Partition partition = new Partition(number);
        partitions.add(partition);
        return partition;
    }

    private synchronized void warn(String finding) {
        if (System.nanoTime() - loggedAt >= LOG_PAUSE_NANOS) {
            loggedAt = System.nanoTime();
            LOG.warn("{}. {}", finding, remedy);
        }
    }
}
