package dev.undercurrent.filters.spec;

import java.time.Duration;
import java.util.Map;

/** Which events a rule gives. */
public final class EventsSpec extends Spec<EventsSpec> {
    EventsSpec(Map<String, Object> settings) {
        super(settings, EventsSpec::new);
    }

    /** Anomalies and lost tracks. */
    public static EventsSpec usual() {
        return new EventsSpec(Map.of());
    }

    /** From 0 to 10. More gives more anomalies, and 0 gives none. */
    public EventsSpec sensitivity(double value) {
        return with("sensitivity", value);
    }

    /** An incident is over after this many quiet ticks. */
    public EventsSpec holdOff(int ticks) {
        return with("holdOff", ticks);
    }

    /** An incident is over after this much quiet, by the ticks' times. */
    public EventsSpec holdOff(Duration time) {
        return with("holdOff", time.toString());
    }

    /** An event when the state has probably risen above this. */
    public EventsSpec above(double bound) {
        return with("above", bound);
    }

    /** An event when the state has probably fallen below this. */
    public EventsSpec below(double bound) {
        return with("below", bound);
    }

    /** The component that the bounds apply to, if it is not the first. */
    public EventsSpec component(String name) {
        return with("component", name);
    }

    /** How long a series may go without a tick. */
    public EventsSpec silence(Duration time) {
        return with("silence", time.toString());
    }
}
