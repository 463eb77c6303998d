package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Turns a condition that may hold for many ticks, on and off, into one event. */
final class Incident {
    private final EventRules.HoldOff holdOff;

    /** When the condition last held; the step is −1 if it never has. */
    private long step = -1;

    private @Nullable Instant time;

    Incident(EventRules.HoldOff holdOff) {
        this.holdOff = holdOff;
    }

    /** Whether the condition has held within the hold-off before this step. */
    boolean ongoing(Report report) {
        if (step < 0 || report.step - step <= 1) {
            return step >= 0;
        }
        if (holdOff.time().isPresent() && time != null && report.time != null) {
            return Duration.between(time, report.time).compareTo(holdOff.time().get()) <= 0;
        }
        return report.step - step <= holdOff.ticks();
    }

    /** Notes that the condition holds at this step, and returns whether that starts an incident. */
    boolean starts(Report report) {
        boolean starts = !ongoing(report);
        step = report.step;
        time = report.time;
        return starts;
    }

    void write(StateWriter out) {
        out.int64(step);
        out.time(time);
    }

    void read(StateReader in) {
        step = in.int64();
        time = in.time();
    }
}
