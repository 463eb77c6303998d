package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Rejection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What became of a record: an estimate and perhaps events, or a rejection with the record's own value. */
public sealed interface Outcome<V> {
    record Estimated<V>(Estimate estimate) implements Outcome<V> {}

    /** An event, with the estimate that it came with unless it is a silence. */
    record Noticed<V>(Event event, Optional<Estimate> estimate) implements Outcome<V> {}

    record Refused<V>(@Nullable V value, Rejection rejection) implements Outcome<V> {}
}
