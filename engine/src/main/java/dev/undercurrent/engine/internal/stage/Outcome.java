package dev.undercurrent.engine.internal.stage;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One result of the engine. Timestamps are in epoch milliseconds, and are those of the input that caused the result. */
public sealed interface Outcome<S> {
    /** An estimate. {@code source} is that of its tick, or null if the tick had been held. */
    record Estimated<S>(
            Estimate estimate, long timestamp, @Nullable S source) implements Outcome<S> {}

    /** An event, with the estimate that it came with unless it is a silence. */
    record EventRaised<S>(Event event, Optional<Estimate> estimate, long timestamp) implements Outcome<S> {}

    /** The record of an incident that has opened or closed. */
    record IncidentChanged<S>(Incident incident, long timestamp) implements Outcome<S> {}

    /** A tick that was rejected, or something that should have been a tick. {@code series} is null if the source does not name one. */
    record Rejected<S>(@Nullable String series, Rejection rejection, S source) implements Outcome<S> {}

    /** A tick that no record holds, such as that of a window, and that could not be taken. */
    record WindowRejected<S>(String series, Tick tick, Rejection rejection, long timestamp) implements Outcome<S> {}

    /** A record, or a part of one, that {@code input.where} leaves out or that holds no number. */
    record Skipped<S>() implements Outcome<S> {}
}
