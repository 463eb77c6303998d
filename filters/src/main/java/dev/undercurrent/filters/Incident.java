package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.io.settings.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * The opening or the closing of an incident, which is one kind of trouble in one series from its start to its end. An incident opens once,
 * together with an {@link Event}, and closes once. Its id, direction, severity and start are the same in both records.
 *
 * @param id 16 hexadecimal digits that follow from the series, the kind and the opening tick, so work that is done again gives the same
 * @param direction empty for a silence and for a lost track
 * @param startedAt when the trouble began, which for a slow one is before the tick that opened it. Empty if the ticks have no times.
 * @param step the step that opened or closed it. If no tick did, as for a silence or a reset, it is the series' last step.
 * @param time that step's time
 * @param message sentences that name the series, and say what was expected, what came and since when. Their words may change between releases.
 * @param ending empty in the record of the opening
 * @param blame for an anomaly under {@code auto-joint}, the values that were to blame when it opened, with the largest share first
 */
public record Incident(
        String id,
        String series,
        Event.Kind kind,
        Optional<Direction> direction,
        Severity severity,
        Optional<Instant> startedAt,
        long step,
        Optional<Instant> time,
        String message,
        Optional<Ending> ending,
        List<Blame> blame) {
    /** An incident that blames no value. */
    public Incident(
            String id,
            String series,
            Event.Kind kind,
            Optional<Direction> direction,
            Severity severity,
            Optional<Instant> startedAt,
            long step,
            Optional<Instant> time,
            String message,
            Optional<Ending> ending) {
        this(id, series, kind, direction, severity, startedAt, step, time, message, ending, List.of());
    }

    /** This with other values to blame. */
    public Incident withBlame(List<Blame> others) {
        return new Incident(
                id, series, kind, direction, severity, startedAt, step, time, message, ending, List.copyOf(others));
    }
    /** Which way the series went. */
    public enum Direction {
        /** It is higher than it should be. */
        UP,
        /** It is lower than it should be. */
        DOWN;

        /** The name that records and metrics use. */
        public String label() {
            return Settings.nameOf(this);
        }
    }

    /** How large the trouble was when the incident opened. */
    public enum Severity {
        /** Somebody should have a look. */
        WARNING,
        /** It is far beyond what the series does otherwise. */
        CRITICAL;

        /** The name that records and metrics use. */
        public String label() {
            return Settings.nameOf(this);
        }
    }

    /** Why an incident closed. Later releases may add reasons. */
    public enum Reason {
        /** The series is normal again. */
        RECOVERED,
        /** The change has lasted, and has become the new normal. */
        ACCEPTED,
        /** The series was reset, or its rule no longer looks for this trouble. */
        RESET,
        /** The series had no tick for its rule's {@code expireAfter}, and was deleted. */
        EXPIRED;

        /** The name that records use. */
        public String label() {
            return Settings.nameOf(this);
        }
    }

    /**
     * How an incident ended.
     *
     * @param reason why it closed
     * @param endedAt when the series was first normal again, or for another reason the time of the record. Empty if the ticks have no times.
     */
    public record Ending(Reason reason, Optional<Instant> endedAt) {}

    /** Whether this is the record of the opening. */
    public boolean open() {
        return ending.isEmpty();
    }
}
