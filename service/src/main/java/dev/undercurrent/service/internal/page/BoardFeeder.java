package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.output.EstimateReader;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicTail;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Copies the output topic's committed estimates, from all its partitions, to a board. */
final class BoardFeeder {
    private static final Logger LOG = LoggerFactory.getLogger(BoardFeeder.class);

    /** The records that are read again at the start, over all partitions, to fill the charts. */
    private static final int BACKLOG = 500_000;

    private static final long SAVE_PAUSE_NANOS = Duration.ofMinutes(1).toNanos();
    private static final long COMPLETE_PAUSE_NANOS = Duration.ofSeconds(1).toNanos();

    private final Cluster cluster;
    private final String topic;
    private final EstimateReader reader;
    private final Board board;
    private final BoardFile file;
    private final Supplier<List<Incident>> openHere;

    private Map<Integer, Long> saved = Map.of();
    private volatile boolean caughtUp;

    /** {@code file} keeps the board through restarts, and {@code openHere} gives the incidents that are open on this instance. */
    BoardFeeder(
            Cluster cluster,
            String topic,
            EstimateReader reader,
            Board board,
            Path file,
            Supplier<List<Incident>> openHere) {
        this.reader = reader;
        this.cluster = cluster;
        this.topic = topic;
        this.board = board;
        this.file = new BoardFile(file, topic);
        this.openHere = openHere;
    }

    /** Starts to follow the topic. */
    RetryingReader start() {
        saved = file.load(board);
        return new RetryingReader(topic, running -> {
            try (TopicTail tail = new TopicTail(
                    cluster, topic, BACKLOG / cluster.partitions(topic).orElse(1), saved)) {
                follow(tail, running);
            }
        });
    }

    /** Whether it has read all that the topic had at the start. */
    boolean hasCaughtUp() {
        return caughtUp;
    }

    /** Starts to follow a topic of events, which also has those that come with no estimate. */
    RetryingReader startEvents(String events) {
        return new RetryingReader(events, running -> {
            try (TopicTail tail = new TopicTail(cluster, events, EventLog.MOST)) {
                while (running.getAsBoolean()) {
                    tail.poll()
                            .forEach(record -> board.addEvent(
                                    requireNonNullElse(record.value(), new byte[0]), record.timestamp()));
                }
            }
        });
    }

    private void follow(TopicTail tail, BooleanSupplier running) {
        long savedAt = System.nanoTime();
        long completedAt = savedAt;
        while (running.getAsBoolean()) {
            tail.poll().forEach(record -> add(record, tail.isBeforeResume(record)));
            caughtUp = caughtUp || tail.caughtUp();
            if (System.nanoTime() - completedAt > COMPLETE_PAUSE_NANOS) {
                board.incidents().complete(openHere.get());
                completedAt = System.nanoTime();
            }
            if (System.nanoTime() - savedAt > SAVE_PAUSE_NANOS) {
                save(tail);
                savedAt = System.nanoTime();
            }
        }
        save(tail);
    }

    /** Until it has caught up, the board holds more than the positions say, and the last saving is the better one. */
    private void save(TopicTail tail) {
        try {
            Map<Integer, Long> positions = tail.positions();
            if (caughtUp && !positions.equals(saved)) {
                file.save(board, positions);
                saved = positions;
            }
        } catch (RetriableException brokerIsAway) {
            // The last saving still holds, since it says where to read on from.
        }
    }

    private void add(ConsumerRecord<byte[], byte[]> record, boolean again) {
        if (record.key() == null || record.value() == null) {
            return;
        }
        try {
            String series = new String(record.key(), UTF_8);
            if (again) {
                board.addAgain(series, reader.json(record.value()), record.timestamp());
            } else {
                board.add(series, reader.json(record.value()), record.timestamp());
            }
        } catch (RejectedException e) {
            LOG.debug("A record of {} is no estimate: {}", topic, e.getMessage());
        }
    }
}
