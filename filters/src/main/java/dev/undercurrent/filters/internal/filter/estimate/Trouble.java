package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Blame;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An open incident as its series keeps it, which is without the series' name.
 *
 * @param step the step that opened it
 * @param time that step's time
 * @param sentence what was expected, and what came
 * @param blame empty unless a detector of several values has found it
 */
public record Trouble(
        Event.Kind kind,
        Incident.@Nullable Direction direction,
        Incident.Severity severity,
        @Nullable Instant startedAt,
        long step,
        @Nullable Instant time,
        String sentence,
        List<Blame> blame) {
    public Trouble withBlame(List<Blame> others) {
        return new Trouble(kind, direction, severity, startedAt, step, time, sentence, others);
    }
    /** The closing of an incident, at a step and its time. */
    public record Closing(
            Trouble trouble,
            Incident.Ending ending,
            long step,
            @Nullable Instant time) {}
}
