package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.output.EstimateReader;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicTail;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Copies the output topic's committed estimates, from all its partitions, to a board. */
public final class BoardFeeder {
    private static final Logger LOG = LoggerFactory.getLogger(BoardFeeder.class);

    /** The most records that are read at the start, over all partitions, to find each series' latest. */
    private static final int BACKLOG = 500_000;

    /** Likewise for the events of each partition. */
    private static final int EVENT_BACKLOG = 200;

    private static final long SAVE_PAUSE_NANOS = Duration.ofMinutes(1).toNanos();

    private final Cluster cluster;
    private final String topic;
    private final EstimateReader reader;
    private final Board board;
    private final BoardFile file;

    private Map<Integer, Long> saved = Map.of();

    /** {@code file} keeps the board through restarts. */
    public BoardFeeder(Cluster cluster, String topic, EstimateReader reader, Board board, Path file) {
        this.reader = reader;
        this.cluster = cluster;
        this.topic = topic;
        this.board = board;
        this.file = new BoardFile(file, topic);
    }

    /** Starts to follow the topic. */
    public RetryingReader start() {
        saved = file.load(board);
        return new RetryingReader(topic, running -> {
            try (TopicTail tail = new TopicTail(
                    cluster, topic, BACKLOG / cluster.partitions(topic).orElse(1), saved)) {
                follow(tail, running);
            }
        });
    }

    /** Starts to follow a topic of events, which also has those that come with no estimate. */
    public RetryingReader startEvents(String events) {
        return new RetryingReader(events, running -> {
            try (TopicTail tail = new TopicTail(cluster, events, EVENT_BACKLOG)) {
                while (running.getAsBoolean()) {
                    tail.poll()
                            .forEach(record -> board.addEvent(
                                    Objects.requireNonNullElse(record.value(), new byte[0]), record.timestamp()));
                }
            }
        });
    }

    private void follow(TopicTail tail, BooleanSupplier running) {
        long savedAt = System.nanoTime();
        while (running.getAsBoolean()) {
            tail.poll().forEach(this::add);
            if (System.nanoTime() - savedAt > SAVE_PAUSE_NANOS) {
                save(tail);
                savedAt = System.nanoTime();
            }
        }
        save(tail);
    }

    private void save(TopicTail tail) {
        try {
            Map<Integer, Long> positions = tail.positions();
            if (!positions.equals(saved)) {
                file.save(board, positions);
                saved = positions;
            }
        } catch (RetriableException brokerIsAway) {
            // The last saving still holds, since it says where to read on from.
        }
    }

    private void add(ConsumerRecord<byte[], byte[]> record) {
        if (record.key() != null && record.value() != null) {
            try {
                board.add(new String(record.key(), UTF_8), reader.json(record.value()), record.timestamp());
            } catch (RejectedException e) {
                LOG.debug("A record of {} is no estimate: {}", topic, e.getMessage());
            }
        }
    }
}
