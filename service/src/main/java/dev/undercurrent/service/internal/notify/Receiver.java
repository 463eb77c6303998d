package dev.undercurrent.service.internal.notify;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.config.ReceiverSettings;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What one type of receiver wants to be sent, and how often. */
interface Receiver {
    static Receiver of(ReceiverSettings.Type type) {
        return switch (type) {
            case ALERTMANAGER -> new AlertmanagerReceiver();
            case WEBHOOK -> new WebhookReceiver();
            case SLACK -> new SlackReceiver();
        };
    }

    /** The most records that one request carries. */
    int batchSize();

    /** The JSON of one request. */
    byte[] body(List<Notice> notices, Instant now);

    /** The JSON of a trial message, which leaves nothing open for somebody to close. */
    byte[] trial(Incident closed, Instant now);

    /** Where requests go, given the URL that the user configured. */
    default URI target(URI configured) {
        return configured;
    }

    /** How often open incidents must be sent again, if the receiver would forget them. */
    default Optional<Duration> repeatEvery() {
        return Optional.empty();
    }

    /** Notes that a request was answered, and returns how long the next must wait. */
    default Duration pauseAfter(Instant now) {
        return Duration.ZERO;
    }

    /** How long the first record after a quiet time waits for others to share its request. */
    default Duration linger() {
        return Duration.ZERO;
    }
}
