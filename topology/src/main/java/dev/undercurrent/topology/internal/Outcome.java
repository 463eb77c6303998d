package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rejection;
import org.jspecify.annotations.Nullable;

/** What became of a record: an estimate, or a rejection with the record's own value. */
public sealed interface Outcome<V> {
    record Estimated<V>(Estimate estimate) implements Outcome<V> {}

    record Refused<V>(@Nullable V value, Rejection rejection) implements Outcome<V> {}
}
