package dev.undercurrent.engine.internal.emit;

import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Rejection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns what a series gives into the engine's results. It collects a step's estimates, so that none leaves before the series is stored. */
public final class Emitter<S> implements Consumer<Estimate> {
    private final Output<S> output;
    private final List<Estimate> estimates = new ArrayList<>();

    public Emitter(Output<S> output) {
        this.output = output;
    }

    public boolean publishesEvents() {
        return output.publishesEvents();
    }

    @Override
    public void accept(Estimate estimate) {
        estimates.add(estimate);
    }

    /** Emits the collected estimates, each followed by its events. {@code source} is null if they are of ticks that had been held. */
    public void emitCollected(long timestamp, @Nullable S source) {
        try {
            for (Estimate estimate : estimates) {
                output.emit(new Outcome.Estimated<>(estimate, timestamp, source));
                for (Event event : estimate.events()) {
                    output.emit(new Outcome.EventRaised<>(event, Optional.of(estimate), timestamp));
                }
            }
        } finally {
            estimates.clear();
        }
    }

    public void emitIncidents(List<Incident> incidents, long timestamp) {
        for (int k = 0; k < incidents.size(); k++) {
            output.emit(new Outcome.IncidentChanged<>(incidents.get(k), timestamp));
        }
    }

    public void emitSilence(Event event, long timestamp) {
        output.emit(new Outcome.EventRaised<>(event, Optional.empty(), timestamp));
    }

    public void emitRejection(Input.TickInput<S> input, Rejection rejection) {
        output.emit(new Outcome.Rejected<>(input.series(), rejection, input.source()));
    }

    public void emitRejection(Input.WindowInput<S> input, Rejection rejection) {
        output.emit(new Outcome.WindowRejected<>(input.series(), input.tick(), rejection, input.timestamp()));
    }
}
