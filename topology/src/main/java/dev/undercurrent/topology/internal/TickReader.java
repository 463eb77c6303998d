package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.Record;

/** Finds the tick in a record of the user's own type. */
@FunctionalInterface
public interface TickReader<V> {
    /** The tick, or empty if the record asks for its series to be reset. It refuses a key that cannot name a series. */
    Optional<Tick> read(Record<String, V> record) throws RejectedException;
}
