package dev.undercurrent.service.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Finds the hash by which the ticks of a pipeline reach their partitions. */
final class Placement {
    /** So many of the latest keys of each partition are looked at. */
    private static final int KEYS_PER_PARTITION = 500;

    private final Set<KeyHash> candidates = EnumSet.allOf(KeyHash.class);
    private final int partitions;
    private final String input;

    private Placement(int partitions, String input) {
        this.partitions = partitions;
        this.input = input;
    }

    /** For a pipeline whose state has so many partitions. {@code given} is the hash that the user has named, if any. */
    static Placement of(Cluster cluster, Topics topics, int partitions, Optional<KeyHash> given, TopicScan scan) {
        Placement placement = new Placement(partitions, topics.describeInputs());
        if (topics.repartition() > 0) {
            if (given.filter(hash -> hash != topics.partitioner()).isPresent()) {
                throw new InputException(
                        "--partitioner has no say in a pipeline that repartitions: topics.partitioner places its series");
            }
            placement.candidates.retainAll(Set.of(topics.partitioner()));
            return placement;
        }
        Map<TopicPartition, Long> ends = cluster.ends(topics.inputs().get(0));
        Map<TopicPartition, Long> from = scan.beginnings(ends.keySet());
        from.replaceAll(
                (partition, first) -> Math.max(first, requireNonNull(ends.get(partition)) - KEYS_PER_PARTITION));
        scan.read("Looking at the keys", from, ends, record -> placement.see(record));
        if (given.isPresent()) {
            if (!placement.candidates.isEmpty() && !placement.candidates.contains(given.get())) {
                throw new InputException("--partitioner is " + given.get().label() + ", but the keys in "
                        + placement.input + " were placed by " + labels(placement.candidates));
            }
            placement.candidates.clear();
            placement.candidates.add(given.get());
        }
        return placement;
    }

    /** A reset goes to every partition, and an earlier import may have been given the wrong hash, so neither says anything. */
    private boolean see(ConsumerRecord<byte[], byte[]> record) {
        if (record.key() != null
                && record.headers().lastHeader(TickHeaders.RESET) == null
                && record.headers().lastHeader(TickHeaders.IMPORT) == null) {
            candidates.removeIf(
                    hash -> hash.partition(new String(record.key(), UTF_8), partitions) != record.partition());
        }
        return true;
    }

    /** The partition of a key. It throws if the hashes that are still possible disagree about that. */
    int of(String key) {
        int[] places = candidates.stream()
                .mapToInt(hash -> hash.partition(key, partitions))
                .distinct()
                .toArray();
        if (places.length != 1) {
            throw new InputException(
                    (candidates.isEmpty()
                                    ? "The keys in " + input + " fit no one hash"
                                    : "The keys in " + input + " do not show which hash its producers use")
                            + ", so nothing is imported. Give --partitioner murmur2 for Java's clients, crc32 for kcat and librdkafka, or fnv1a for Sarama and Telegraf");
        }
        return places[0];
    }

    private static String labels(Set<KeyHash> hashes) {
        return hashes.stream().map(KeyHash::label).collect(Collectors.joining(" or "));
    }
}
