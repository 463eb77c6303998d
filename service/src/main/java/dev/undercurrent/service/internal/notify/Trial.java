package dev.undercurrent.service.internal.notify;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.config.ReceiverSettings;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;

/** The trial message of {@code check --notify}. It goes straight to the receiver, without a broker. */
public final class Trial {
    private Trial() {}

    /** Sends it once. Returns why the receiver did not take it, or empty if it did. */
    public static Optional<String> send(ReceiverSettings settings) {
        Receiver receiver = Receiver.of(settings.type());
        Instant now = Instant.now();
        try {
            Answer answer = new Endpoint(settings.resolve(), receiver).post(receiver.trial(incident(now), now), now);
            return answer.result() == Answer.Result.TAKEN ? Optional.empty() : Optional.of(answer.cause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.of("the command was stopped");
        }
    }

    /** Its id is new each time, so that a receiver does not drop it as a duplicate. */
    private static Incident incident(Instant now) {
        return new Incident(
                HexFormat.of().toHexDigits(now.toEpochMilli()),
                "undercurrent-trial",
                Event.Kind.ANOMALY,
                Optional.of(Incident.Direction.UP),
                Incident.Severity.WARNING,
                Optional.of(now),
                1,
                Optional.of(now),
                "This is a trial message from undercurrent check --notify. Nothing is wrong.",
                Optional.of(new Incident.Ending(Incident.Reason.RECOVERED, Optional.of(now))));
    }
}
