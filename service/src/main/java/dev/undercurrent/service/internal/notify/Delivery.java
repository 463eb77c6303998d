package dev.undercurrent.service.internal.notify;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;

/**
 * Delivers the incidents topic to one receiver, at least once: read, choose, send, commit. A turn makes at most one request, so that the
 * consumer stays in its group however slow the receiver is.
 */
final class Delivery {
    private static final Duration IDLE_WAIT = Duration.ofMillis(200);

    private final Receiver receiver;
    private final DeliveryMonitor monitor;
    private final InstantSource clock;
    private final Outbox outbox;
    private final IncidentFeed feed;

    /** The open incidents that the current round of repeats has yet to send. */
    private final List<Notice> repeats = new ArrayList<>();

    private Instant nextRepeat = Instant.MIN;
    private Instant lingerUntil = Instant.MIN;
    private boolean busy;

    /** What a delivery needs that outlives its consumer. {@code started} is when this instance began to serve the receiver. */
    record Route(
            String topic,
            Receiver receiver,
            Endpoint endpoint,
            DeliveryMonitor monitor,
            Function<String, RecentTicks> ticks,
            InstantSource clock,
            Instant started) {}

    Delivery(Route route, Consumer<byte[], byte[]> consumer) {
        receiver = route.receiver();
        monitor = route.monitor();
        clock = route.clock();
        outbox = new Outbox(receiver, route.endpoint(), monitor, clock);
        feed = new IncidentFeed(
                consumer,
                route.topic(),
                route.started(),
                checkpoint -> new PartitionQueue(checkpoint, route.ticks(), route.monitor()),
                this::forget);
    }

    private void forget(int partition) {
        outbox.drop(partition);
        repeats.clear();
        nextRepeat = Instant.MIN;
    }

    void turn() throws InterruptedException {
        boolean wasEmpty = feed.unsent() == 0;
        feed.poll(busy ? Duration.ZERO : IDLE_WAIT);
        if (wasEmpty && feed.unsent() > 0) {
            lingerUntil = clock.instant().plus(receiver.linger());
        }
        commitIfAllSent();
        report();
        busy = outbox.ready() && (repeat() || send());
        if (busy) {
            commitIfAllSent();
            report();
        }
    }

    /** Makes a request with new records, if there are any. */
    private boolean send() throws InterruptedException {
        Instant now = clock.instant();
        if (outbox.size() == 0 && repeats.isEmpty() && !now.isBefore(lingerUntil)) {
            for (PartitionQueue queue : feed.inTurn()) {
                outbox.add(queue.take(receiver.batchSize() - outbox.size(), now));
            }
        }
        if (outbox.size() == 0 || !maySend()) {
            return false;
        }
        outbox.send();
        return true;
    }

    /** Makes a request with incidents that are still open, if they are due. No closing is sent during a round, so none is undone by it. */
    private boolean repeat() throws InterruptedException {
        Duration every = receiver.repeatEvery().orElse(null);
        if (every == null || outbox.size() > 0) {
            return false;
        }
        if (repeats.isEmpty() && !clock.instant().isBefore(nextRepeat) && feed.rebuilt()) {
            nextRepeat = clock.instant().plus(every);
            repeats.addAll(feed.stillOpen());
        }
        if (repeats.isEmpty() || !maySend()) {
            return false;
        }
        List<Notice> batch = repeats.subList(0, Math.min(receiver.batchSize(), repeats.size()));
        if (outbox.repeat(batch)) {
            batch.clear();
            // Counted from the round's end, so that a slow receiver has time left for new records.
            nextRepeat = clock.instant().plus(every);
        }
        return true;
    }

    /**
     * An instance that has been cut off may not know yet that its partitions have moved. A receiver that keeps incidents open must not hear
     * from it, as it would open again what the new owner has closed.
     */
    private boolean maySend() {
        return receiver.repeatEvery().isEmpty() || feed.stillOurs();
    }

    private void commitIfAllSent() {
        if (outbox.size() == 0) {
            feed.commit();
        }
    }

    private void report() {
        monitor.queued(feed.unsent() + outbox.size(), feed.held());
    }
}
