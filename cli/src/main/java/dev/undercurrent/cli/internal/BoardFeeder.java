package dev.undercurrent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Copies the output topic's committed estimates, from all its partitions, to a board. */
final class BoardFeeder implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BoardFeeder.class);

    /** How far back each partition is read at the start. */
    private static final int BACKLOG = 5000;

    private final Thread thread;
    private volatile boolean running = true;

    BoardFeeder(Cluster cluster, String topic, Board board) {
        thread = new Thread(
                () -> {
                    while (running) {
                        try (TopicTail tail = new TopicTail(cluster, topic, BACKLOG)) {
                            while (running) {
                                tail.poll().forEach(record -> add(record, board));
                            }
                        } catch (RuntimeException e) {
                            LOG.warn(
                                    "The live page cannot read {}, and will try again: {}",
                                    topic,
                                    Failure.rootMessage(e));
                            LockSupport.parkNanos(Duration.ofSeconds(30).toNanos());
                        }
                    }
                },
                "live-page");
        thread.setDaemon(true);
        thread.start();
    }

    private static void add(ConsumerRecord<byte[], byte[]> record, Board board) {
        if (record.key() != null && record.value() != null) {
            board.add(new String(record.key(), UTF_8), record.value());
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
