package dev.undercurrent.service.internal.page;

import dev.undercurrent.service.internal.process.Failure;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that reads a topic for the live page, and tries again when it fails. */
final class RetryingReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RetryingReader.class);

    private final Thread thread;
    private volatile boolean running = true;
    private volatile Optional<String> failure = Optional.empty();

    /** {@code work} reads for as long as its argument says so. */
    RetryingReader(String topic, Consumer<BooleanSupplier> work) {
        thread = new Thread(() -> run(topic, work), "live-page");
        thread.setDaemon(true);
        thread.start();
    }

    private void run(String topic, Consumer<BooleanSupplier> work) {
        while (running) {
            try {
                failure = Optional.empty();
                work.accept(() -> running);
            } catch (RuntimeException e) {
                if (running) {
                    failure = Optional.of("the page cannot read " + topic + ": " + Failure.rootMessage(e));
                    LOG.warn("The live page cannot read {}, and will try again: {}", topic, Failure.rootMessage(e));
                    LockSupport.parkNanos(Duration.ofSeconds(30).toNanos());
                }
            }
        }
    }

    /** Why it is not reading, while it waits to try again. */
    Optional<String> failure() {
        return failure;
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
