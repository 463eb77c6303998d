package dev.undercurrent.service.internal.notify;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.topology.internal.metrics.Meters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.kafka.common.errors.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One receiver's metrics and its lines in the log. */
final class DeliveryMonitor {
    private static final Logger LOG = LoggerFactory.getLogger(DeliveryMonitor.class);

    /** A trouble that goes on is logged no more often than this. */
    private static final Duration LOG_PAUSE = Duration.ofMinutes(5);

    private final String name;
    private final InstantSource clock;
    private final Counter sent;
    private final Counter failed;
    private final Counter refused;
    private final Counter history;
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicInteger held = new AtomicInteger();
    private final Map<String, Instant> loggedAt = new HashMap<>();
    private boolean failureLogged;

    DeliveryMonitor(String name, Meters meters, InstantSource clock) {
        this.name = name;
        this.clock = clock;
        Function<String, Counter> counter = result -> meters.counter(
                "notifications",
                "Incident records that were sent, refused or left out as history, and tries that failed",
                "receiver",
                name,
                "result",
                result);
        sent = counter.apply("sent");
        failed = counter.apply("failed");
        refused = counter.apply("refused");
        history = counter.apply("history");
        Tags tags = Tags.of("receiver", name);
        meters.gauge("notifications.waiting", "Incident records that wait to be sent", tags, waiting::get);
        meters.gauge("notifications.held", "Old open incidents whose series has not caught up yet", tags, held::get);
    }

    void queued(int records, int heldOpenings) {
        waiting.set(records);
        held.set(heldOpenings);
    }

    /** A request was taken, with this many records that it had not been sent before. */
    void taken(int records) {
        sent.increment(records);
        if (failureLogged) {
            failureLogged = false;
            LOG.info("The receiver {} takes notifications again", name);
        }
    }

    void failed(String cause) {
        failed.increment();
        if (isTimeToLog(cause)) {
            failureLogged = true;
            LOG.warn(
                    "The receiver {} cannot be notified: {}. Its incidents are kept, and it is tried again",
                    name,
                    cause);
        }
    }

    void cannotRead(String topic, RuntimeException e) {
        failed.increment();
        if (isTimeToLog(e.getClass().getName())) {
            LOG.warn(
                    "The incidents for the receiver {} cannot be read from {}, which is tried again: {}{}",
                    name,
                    topic,
                    Failure.rootMessage(e),
                    e instanceof AuthorizationException ? ". The manual's page on shared clusters lists the ACLs" : "");
        }
    }

    /** Each is logged, as the log is all that says which one was lost. */
    void refused(Notice notice, String cause) {
        refused.increment();
        LOG.warn(
                "The receiver {} refuses the {} of incident {} of {}, which is skipped: {}",
                name,
                notice.opens() ? "opening" : "closing",
                Words.printable(notice.id()),
                Words.quote(notice.incident().series()),
                cause);
    }

    void unreadable(int partition, long offset) {
        refused.increment();
        if (isTimeToLog("unreadable")) {
            LOG.warn(
                    "The record at offset {} of partition {} is no incident, and is not sent to the receiver {}",
                    offset,
                    partition,
                    name);
        }
    }

    void leftOutAsHistory(int records) {
        history.increment(records);
        if (isTimeToLog("history")) {
            LOG.info("Incidents that ended long ago are being read, and are not sent to the receiver {}", name);
        }
    }

    private boolean isTimeToLog(String trouble) {
        Instant now = clock.instant();
        if (loggedAt.getOrDefault(trouble, Instant.MIN).plus(LOG_PAUSE).isAfter(now)) {
            return false;
        }
        loggedAt.put(trouble, now);
        return true;
    }
}
