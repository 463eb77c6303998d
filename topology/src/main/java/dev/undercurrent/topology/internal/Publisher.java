package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Collects the estimates that a task's series give, and sends them on with their events once the series are stored. */
final class Publisher<V> implements Consumer<Estimate> {
    private final ProcessorContext<String, Outcome<V>> context;
    private final Engine engine;
    private final Outlet<V> outlet;
    private final TaskSeries owner;
    private final List<Estimate> estimates = new ArrayList<>();

    Publisher(ProcessorContext<String, Outcome<V>> context, Engine engine, Outlet<V> outlet, TaskSeries owner) {
        this.context = context;
        this.engine = engine;
        this.outlet = outlet;
        this.owner = owner;
    }

    boolean takesEvents() {
        return outlet.takesEvents();
    }

    @Override
    public void accept(Estimate estimate) {
        estimates.add(estimate);
    }

    /** Sends on all that it has collected. */
    void publish(long timestamp, @Nullable Headers trace) {
        try {
            for (Estimate estimate : estimates) {
                engine.metrics().estimated(estimate, context.currentSystemTimeMs() - timestamp);
                engine.gauges().show(owner, estimate);
                outlet.forward(
                        context, new Record<>(estimate.series(), new Outcome.Estimated<>(estimate), timestamp, trace));
                engine.suspects().see(estimate, context.currentSystemTimeMs());
                for (Event event : estimate.events()) {
                    announce(event, Optional.of(estimate), timestamp);
                }
            }
        } finally {
            estimates.clear();
        }
    }

    void announce(Event event, Optional<Estimate> estimate, long timestamp) {
        engine.suspects().note(event, timestamp);
        if (outlet.takesEvents()) {
            outlet.forward(context, new Record<>(event.series(), new Outcome.Noticed<>(event, estimate), timestamp));
        }
    }
}
