package dev.undercurrent.topology.internal;

import java.util.Optional;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** How a {@link SeriesProcessor} passes an outcome on to the nodes after it. */
@FunctionalInterface
public interface Outlet<V> {
    void forward(ProcessorContext<String, Outcome<V>> context, Record<String, Outcome<V>> record);

    /** Whether events are passed on by themselves, as well as within their estimates. */
    default boolean takesEvents() {
        return false;
    }

    /** Sends each outcome to one named node only, which spares a filter on each branch. */
    static <V> Outlet<V> sorting(String estimates, String refusals, Optional<String> events) {
        return new Outlet<>() {
            @Override
            public void forward(ProcessorContext<String, Outcome<V>> context, Record<String, Outcome<V>> record) {
                Outcome<V> outcome = record.value();
                context.forward(
                        record,
                        outcome instanceof Outcome.Estimated
                                ? estimates
                                : outcome instanceof Outcome.Refused ? refusals : events.orElseThrow());
            }

            @Override
            public boolean takesEvents() {
                return events.isPresent();
            }
        };
    }
}
