package dev.undercurrent.service.internal.transfer;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.StoredPosition;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.process.Failure;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a pipeline's changelog up to the end of a commit in each partition, and finds where in the input that state stands. It only reads, and is in no group.
 *
 * <p>A pipeline that repartitions commits its input and its state in different transactions. So the state is read first, the input's positions after it, and
 * then the repartition topic between the two. Every tick before those positions is then either in the state or among the records in transit.
 */
final class ChangelogCut {
    /** Kafka Streams may delete the records in transit just before they are read. The cut is then made again, at most this often. */
    private static final int ATTEMPTS = 5;

    /** A broker's cleaner looks for work every 15 seconds, and only in closed segments. */
    private static final Duration SHORT_PASS = Duration.ofSeconds(2);

    /** This ends the chase of a pipeline that writes about as fast as it can be read. */
    private static final int MOST_PASSES = 20;

    private final Cluster cluster;
    private final TopicScan scan;
    private final Consumer<ConsumerRecord<byte[], byte[]>> state;
    private final Map<TopicPartition, Long> read;
    private final Map<TopicPartition, Long> shuffled;
    private final Map<TopicPartition, StoredPosition> positions = new HashMap<>();
    private boolean hasRun;

    /** {@code state} gets every record but those of positions. */
    ChangelogCut(Cluster cluster, TopicScan scan, Consumer<ConsumerRecord<byte[], byte[]>> state) {
        this.cluster = cluster;
        this.scan = scan;
        this.state = state;
        read = scan.beginnings(cluster.ends(cluster.changelog()).keySet());
        shuffled = repartitionEnds();
    }

    /** A pipeline that has never repartitioned needs no right on that topic. */
    private Map<TopicPartition, Long> repartitionEnds() {
        try {
            return cluster.ends(cluster.repartition());
        } catch (Cluster.ForbiddenException e) {
            return Map.of();
        }
    }

    /** Whether it holds more than an import would have written. */
    boolean hasRun() {
        return hasRun;
    }

    /** Reads on to the end of the commit that is under way in each partition. */
    void readState() {
        catchUp();
        Set<Integer> whole = new HashSet<>();
        while (true) {
            // A partition that has been read to its very end has no transaction open.
            Map<TopicPartition, Long> ends = cluster.ends(cluster.changelog());
            ends.forEach((partition, end) -> {
                if (requireNonNull(read.get(partition)) >= end) {
                    whole.add(partition.partition());
                }
            });
            ends.keySet().removeIf(partition -> whole.contains(partition.partition()));
            if (ends.isEmpty()) {
                return;
            }
            scan.read("Reading the state", read, ends, record -> !(take(record) && whole.add(record.partition())));
        }
    }

    /**
     * Compaction may remove a record during a long reading, once a later one has its key. So the reading goes on until it has come close
     * enough to the end to get that later one.
     */
    private void catchUp() {
        long took = Long.MAX_VALUE;
        for (int pass = 0; pass < MOST_PASSES && took > SHORT_PASS.toNanos(); pass++) {
            long start = System.nanoTime();
            scan.read("Reading the state", read, cluster.ends(cluster.changelog()), record -> {
                take(record);
                return true;
            });
            took = System.nanoTime() - start;
        }
    }

    /** Returns whether the record ends a commit of its partition's state, as the position of that state's own source does. */
    private boolean take(ConsumerRecord<byte[], byte[]> record) {
        if (record.key() == null) {
            return false;
        }
        hasRun |= !Kind.IMPORT.has(record.key()) && !Kind.POSITION.has(record.key());
        if (!Kind.POSITION.has(record.key())) {
            state.accept(record);
            return false;
        }
        return notePosition(record, any -> true)
                .filter(position -> shuffled.isEmpty() || position.topic().equals(cluster.repartition()))
                .isPresent();
    }

    private Optional<StoredPosition> notePosition(
            ConsumerRecord<byte[], byte[]> record, Predicate<StoredPosition> wanted) {
        Optional<StoredPosition> position = Optional.ofNullable(record.value())
                .map(value -> StoredPosition.read(record.key(), value))
                .filter(wanted);
        position.ifPresent(own -> positions.put(new TopicPartition(own.topic(), own.partition()), own));
        return position;
    }

    /** Reads the state, and the records of the repartition topic between it and the {@link #inputPositions}. Each attempt gets a new place for those. */
    void readWithTransit(Supplier<Consumer<ConsumerRecord<byte[], byte[]>>> inTransit) {
        readState();
        for (int attempt = 1; !shuffled.isEmpty(); attempt++) {
            // The first reading may have taken long, and some partitions ended much sooner than others.
            readState();
            scan.read("Reading the positions", new HashMap<>(read), cluster.ends(cluster.changelog()), record -> {
                if (record.key() != null && Kind.POSITION.has(record.key())) {
                    notePosition(record, position -> !position.topic().equals(cluster.repartition()));
                }
                return true;
            });
            // A pipeline that does not run exactly once has no positions, so its records in transit cannot be told from
            // those before.
            if (inputPositions().isEmpty() || readTransit(inTransit.get())) {
                return;
            }
            if (attempt == ATTEMPTS) {
                throw new Failure(
                        "The ticks in " + cluster.repartition() + " were deleted before they could be read. Try again");
            }
        }
    }

    /** Returns false if some of them have been deleted. */
    private boolean readTransit(Consumer<ConsumerRecord<byte[], byte[]>> inTransit) {
        Map<TopicPartition, Long> ends = cluster.ends(cluster.repartition());
        Map<TopicPartition, Long> from = new HashMap<>();
        ends.keySet()
                .forEach(partition -> from.put(
                        partition,
                        Optional.ofNullable(positions.get(partition))
                                .map(StoredPosition::offset)
                                .orElse(0L)));
        try {
            scan.read("Reading the ticks in transit", from, ends, record -> {
                Parcel parcel = Parcel.fromBytes(record.value());
                StoredPosition source = positions.get(new TopicPartition(parcel.topic(), parcel.partition()));
                if (source != null && parcel.offset() < source.offset()) {
                    inTransit.accept(record);
                }
                return true;
            });
            return true;
        } catch (OffsetOutOfRangeException deleted) {
            return false;
        }
    }

    /** How far the state has read each partition of the input. A partition that it has never read has none. */
    List<StoredPosition> inputPositions() {
        return positions.values().stream()
                .filter(position -> !position.topic().equals(cluster.repartition()))
                .sorted(Comparator.comparing(StoredPosition::topic).thenComparingInt(StoredPosition::partition))
                .toList();
    }
}
