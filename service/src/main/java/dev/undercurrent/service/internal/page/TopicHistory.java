package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.output.EstimateReader;
import dev.undercurrent.serdes.internal.output.ParsedEstimate;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.process.Failure;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads one series' past from the output topic, when someone asks for it, so the page needs no memory for last night. A series' estimates are
 * in one partition, in the order of their times, among those of other series. It serves one request at a time.
 */
final class TopicHistory {
    /**
     * What was found.
     *
     * @param stride the steps of which only the highest and the lowest are given
     * @param cut whether the time was up before all had been read
     */
    record Found(List<String> estimates, long stride, boolean cut) {}

    /** An estimate of the series, and where it is. */
    private record Hit(long offset, Estimate estimate, String json) {
        Instant time() {
            return estimate.time().orElse(Instant.MIN);
        }
    }

    /** The most estimates in an answer. Twice as many are held while it reads. */
    private static final int MOST_POINTS = 2000;

    private static final Duration PATIENCE = Duration.ofSeconds(8);
    private static final Duration POLL = Duration.ofMillis(100);

    /** Reading this many records takes about as long as one more seek. */
    private static final int NEAR = 2000;

    private final Cluster cluster;
    private final String topic;
    private final EstimateReader reader;
    private final Semaphore turn = new Semaphore(1, true);

    TopicHistory(Cluster cluster, String topic, EstimateReader reader) {
        this.cluster = cluster;
        this.topic = topic;
        this.reader = reader;
    }

    /** The estimates between two times. Empty if another request has the turn, or the broker does not answer. */
    Optional<Found> between(String series, Instant from, Instant to) {
        return inTurn(series, scan -> {
            Thinned<String> points = new Thinned<>();
            scan.read(scan.offsetBefore(from), scan.end, hit -> {
                if (!hit.time().isBefore(from) && !hit.time().isAfter(to)) {
                    points.add(hit.estimate, hit.json);
                }
                if (points.size() > 2 * MOST_POINTS) {
                    points.thinTo(MOST_POINTS);
                }
                return !hit.time().isAfter(to);
            });
            points.thinTo(MOST_POINTS);
            return new Found(points.points().stream().map(Thinned.Point::item).toList(), points.stride(), scan.cut);
        });
    }

    /** The latest estimates, as many as a chart has. The topic is read backwards, in blocks that double. */
    Optional<Found> latest(String series) {
        return inTurn(series, scan -> {
            Deque<String> found = new ArrayDeque<>();
            long to = scan.end;
            for (long block = NEAR; to > scan.start && found.size() < Board.HISTORY && !scan.cut; block *= 2) {
                Deque<String> own = new ArrayDeque<>();
                long from = Math.max(scan.start, to - block);
                scan.read(
                        from,
                        to,
                        hit -> own.add(hit.json) && (own.size() + found.size() <= Board.HISTORY || own.poll() != null));
                // A block that was not read to its end would leave a hole.
                if (!scan.cut) {
                    own.descendingIterator().forEachRemaining(found::addFirst);
                }
                to = from;
            }
            return new Found(List.copyOf(found), 1, scan.cut);
        });
    }

    private Optional<Found> inTurn(String series, Function<Scan, Found> work) {
        if (!turn.tryAcquire()) {
            return Optional.empty();
        }
        KafkaConsumer<byte[], byte[]> consumer = null;
        try {
            consumer = cluster.clients().seekingConsumer();
            return Optional.of(work.apply(new Scan(consumer, series)));
        } catch (KafkaException | Failure e) {
            return Optional.empty();
        } finally {
            if (consumer != null) {
                consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
            }
            turn.release();
        }
    }

    /** One request's reading of its series' partition. */
    private final class Scan {
        private final KafkaConsumer<byte[], byte[]> consumer;
        private final byte[] key;
        private final TopicPartition partition;
        private final long deadline = System.nanoTime() + PATIENCE.toNanos();
        final long start;
        final long end;
        boolean cut;

        Scan(KafkaConsumer<byte[], byte[]> consumer, String series) {
            this.consumer = consumer;
            key = series.getBytes(UTF_8);
            Duration timeout = Duration.ofMillis(Cluster.PROBE_MILLIS);
            partition = new TopicPartition(
                    topic,
                    KeyHash.MURMUR2.partition(
                            series,
                            Math.max(1, consumer.partitionsFor(topic, timeout).size())));
            consumer.assign(List.of(partition));
            start = consumer.beginningOffsets(List.of(partition), timeout).getOrDefault(partition, 0L);
            end = consumer.endOffsets(List.of(partition), timeout).getOrDefault(partition, 0L);
        }

        /** An offset shortly before the series' first estimate at or after a time. Records' timestamps are their arrivals, so it bisects. */
        long offsetBefore(Instant time) {
            long low = start;
            long high = end;
            while (high - low > NEAR && !cut) {
                long middle = (low + high) >>> 1;
                List<Hit> first = new ArrayList<>();
                read(middle, high, hit -> !first.add(hit));
                if (!first.isEmpty() && first.get(0).time().isBefore(time)) {
                    low = first.get(0).offset;
                } else {
                    high = middle;
                }
            }
            return low;
        }

        /** Gives the series' estimates between two offsets, for as long as the visitor returns true and there is time. */
        void read(long from, long to, Predicate<Hit> visitor) {
            consumer.seek(partition, from);
            while (consumer.position(partition, PATIENCE) < to) {
                cut = System.nanoTime() - deadline > 0;
                if (cut) {
                    return;
                }
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    if (record.offset() >= to
                            || (Arrays.equals(record.key(), key)
                                    && !hit(record).map(visitor::test).orElse(true))) {
                        return;
                    }
                }
            }
        }

        private Optional<Hit> hit(ConsumerRecord<byte[], byte[]> record) {
            try {
                byte[] json = reader.json(requireNonNullElse(record.value(), new byte[0]));
                return Optional.of(new Hit(record.offset(), ParsedEstimate.read(json), new String(json, UTF_8)));
            } catch (RejectedException | IOException noEstimate) {
                return Optional.empty();
            }
        }
    }
}
