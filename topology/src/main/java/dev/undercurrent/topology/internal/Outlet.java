package dev.undercurrent.topology.internal;

import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** How a {@link SeriesProcessor} passes an outcome on to the nodes after it. */
@FunctionalInterface
public interface Outlet<V> {
    void forward(ProcessorContext<String, Outcome<V>> context, Record<String, Outcome<V>> record);

    /** Sends each outcome to one named node only, which spares a filter on each branch. */
    static <V> Outlet<V> sorting(String estimates, String refusals) {
        return (context, record) ->
                context.forward(record, record.value() instanceof Outcome.Estimated ? estimates : refusals);
    }
}
