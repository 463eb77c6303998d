package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.series.events.IncidentRecords;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Something about a series that a person may want to look at. It is the moment at which an {@link Incident} opens.
 *
 * @param step the step at which it was found; for a silence, the last one before it
 * @param time that step's time
 * @param message a sentence that says what was expected and what came. Its words may change between releases.
 */
public record Event(String series, long step, Optional<Instant> time, Kind kind, String message) {
    /** The {@linkplain Incident#id id} of the incident that opens with this event. */
    public String incidentId() {
        return IncidentRecords.id(series, kind, step, time.orElse(null));
    }

    /** What happened. Later releases may add kinds. */
    public enum Kind {
        /** The series did something that is rare by its own past. */
        ANOMALY,
        /** The filter has lost the signal. */
        LOST_TRACK,
        /** The whole of the state's 95% interval has risen above a bound. */
        ABOVE,
        /** The whole of it has fallen below a bound. */
        BELOW,
        /** No tick has come for a time. */
        SILENT,
        /** The forecast crosses a bound within the rule's time. {@link Estimate#expectedAt} says when. */
        WILL_CROSS;

        private final String label = Settings.nameOf(this);

        /** The name that records and metrics use. */
        public String label() {
            return label;
        }

        /** The kind with this {@link #label}, unless it is one that only a later release has. */
        public static Optional<Kind> of(String label) {
            return Stream.of(values()).filter(kind -> kind.label.equals(label)).findFirst();
        }
    }
}
