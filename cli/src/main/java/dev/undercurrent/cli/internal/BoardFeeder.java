package dev.undercurrent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.output.EstimateReader;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Copies the output topic's committed estimates, from all its partitions, to a board. */
final class BoardFeeder implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BoardFeeder.class);

    /** The most records that are read at the start, over all partitions, to find each series' latest. */
    private static final int BACKLOG = 500_000;

    private static final long SAVE_PAUSE_NANOS = Duration.ofMinutes(1).toNanos();

    private final Cluster cluster;
    private final String topic;
    private final EstimateReader reader;
    private final Board board;
    private final BoardFile file;
    private final Thread thread;
    private volatile boolean running = true;
    private Map<Integer, Long> saved = Map.of();

    /** {@code file} keeps the board through restarts. */
    BoardFeeder(Cluster cluster, String topic, EstimateReader reader, Board board, Path file) {
        this.reader = reader;
        this.cluster = cluster;
        this.topic = topic;
        this.board = board;
        this.file = new BoardFile(file, topic);
        thread = new Thread(this::run, "live-page");
        thread.setDaemon(true);
        thread.start();
    }

    private void run() {
        saved = file.load(board);
        while (running) {
            try (TopicTail tail = new TopicTail(
                    cluster, topic, BACKLOG / cluster.partitions(topic).orElse(1), saved)) {
                follow(tail);
            } catch (RuntimeException e) {
                if (running) {
                    LOG.warn("The live page cannot read {}, and will try again: {}", topic, Failure.rootMessage(e));
                    LockSupport.parkNanos(Duration.ofSeconds(30).toNanos());
                }
            }
        }
    }

    private void follow(TopicTail tail) {
        long savedAt = System.nanoTime();
        while (running) {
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
                board.add(new String(record.key(), UTF_8), reader.json(record.value()));
            } catch (RejectedException e) {
                LOG.debug("A record of {} is no estimate: {}", topic, e.getMessage());
            }
        }
    }

    @Override
    public void close() {
        running = false;
        LockSupport.unpark(thread);
        try {
            thread.join(Duration.ofSeconds(3).toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
