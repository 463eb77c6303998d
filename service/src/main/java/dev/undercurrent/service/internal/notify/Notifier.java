package dev.undercurrent.service.internal.notify;

import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.ReceiverSettings;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.page.Board;
import dev.undercurrent.service.internal.process.RedactedStream;
import dev.undercurrent.topology.internal.metrics.Meters;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;

/** Runs the delivery to each receiver on a thread of its own, so that a slow one holds up neither the filtering nor the others. */
public final class Notifier implements AutoCloseable {
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(5);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);

    private final List<Thread> threads = new ArrayList<>();
    private final CountDownLatch closed = new CountDownLatch(1);

    /** Checks each receiver's address, and keeps its secrets out of all output from now on. */
    public static void validate(Configuration configuration) {
        configuration
                .receivers()
                .forEach(receiver -> RedactedStream.hide(receiver.resolve().secrets()));
    }

    /** Starts to deliver. {@code board} has the series' latest estimates. */
    public Notifier(Configuration configuration, Cluster cluster, Board board, Meters meters) {
        InstantSource clock = InstantSource.system();
        for (ReceiverSettings settings : configuration.receivers()) {
            Receiver receiver = Receiver.of(settings.type());
            Delivery.Route route = new Delivery.Route(
                    configuration.topics().incidents().orElseThrow(),
                    receiver,
                    new Endpoint(settings.resolve(), receiver),
                    new DeliveryMonitor(settings.name(), meters, clock),
                    series -> new RecentTicks(board.history(series, 0)),
                    clock,
                    clock.instant());
            String group = cluster.applicationId() + "-notify-" + settings.name();
            Thread thread = new Thread(
                    () -> run(route, () -> cluster.clients().groupConsumer(group)), "notify-" + settings.name());
            thread.setDaemon(true);
            threads.add(thread);
        }
        threads.forEach(Thread::start);
    }

    /** After a failure it starts afresh from the committed offsets. */
    private void run(Delivery.Route route, Supplier<Consumer<byte[], byte[]>> consumers) {
        try {
            do {
                try {
                    deliver(route, consumers.get());
                } catch (RuntimeException e) {
                    if (closed.getCount() > 0) {
                        route.monitor().cannotRead(route.topic(), e);
                    }
                }
            } while (!closed.await(RETRY_PAUSE.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private void deliver(Delivery.Route route, Consumer<byte[], byte[]> consumer) throws InterruptedException {
        try {
            Delivery delivery = new Delivery(route, consumer);
            while (closed.getCount() > 0) {
                delivery.turn();
            }
        } finally {
            // An interrupted thread could not leave the group, which hands the partitions to the other instances at
            // once.
            Thread.interrupted();
            consumer.close(CloseOptions.timeout(CLOSE_TIMEOUT));
        }
    }

    /** A request that is under way gets a moment to finish and be committed. After that it is broken off, and will be sent again. */
    @Override
    public void close() {
        closed.countDown();
        try {
            awaitThreads();
            threads.forEach(Thread::interrupt);
            awaitThreads();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void awaitThreads() throws InterruptedException {
        long deadline = System.nanoTime() + CLOSE_TIMEOUT.toNanos();
        for (Thread thread : threads) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        }
    }
}
