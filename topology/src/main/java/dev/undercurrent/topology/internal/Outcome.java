package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rejection;
import org.apache.kafka.streams.kstream.KStream;
import org.jspecify.annotations.Nullable;

/** What became of a record: an estimate, or a rejection with the record's own value. */
public sealed interface Outcome<V> {
    record Estimated<V>(Estimate estimate) implements Outcome<V> {}

    record Refused<V>(@Nullable V value, Rejection rejection) implements Outcome<V> {}

    static <V> KStream<String, Estimate> estimates(KStream<String, Outcome<V>> outcomes) {
        return outcomes.filter((name, outcome) -> outcome instanceof Estimated)
                .mapValues(outcome -> ((Estimated<V>) outcome).estimate());
    }

    static <V> KStream<String, Refused<V>> refusals(KStream<String, Outcome<V>> outcomes) {
        return outcomes.filter((name, outcome) -> outcome instanceof Refused)
                .mapValues(outcome -> (Refused<V>) outcome);
    }
}
