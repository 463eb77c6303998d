package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import java.time.Duration;

/** Which events a rule gives. */
public final class EventsSpec extends Spec<EventsSpec> {
    EventsSpec() {}

    /** Anomalies and lost tracks. */
    public static EventsSpec usual() {
        return new EventsSpec();
    }

    /** From 0 to 10. More gives more anomalies, and 0 gives none. */
    public EventsSpec sensitivity(double value) {
        return with(RuleKeys.SENSITIVITY, value);
    }

    /** An incident is over after this many quiet ticks. */
    public EventsSpec holdOff(int ticks) {
        return with(RuleKeys.HOLD_OFF_TICKS, ticks);
    }

    /** An incident is over after this much quiet, by the ticks' times. */
    public EventsSpec holdOff(Duration time) {
        return with(RuleKeys.HOLD_OFF_TIME, time);
    }

    /** Only rises, or only falls, are anomalies. */
    public EventsSpec direction(Incident.Direction direction) {
        return with(RuleKeys.DIRECTION, direction.label());
    }

    /** Every incident has this severity, whatever its size. */
    public EventsSpec severity(Incident.Severity severity) {
        return with(RuleKeys.SEVERITY, severity.label());
    }

    /** An anomaly that has lasted this long is accepted as the new normal. */
    public EventsSpec acceptAfter(Duration time) {
        return with(RuleKeys.ACCEPT_AFTER, time);
    }

    /** An event when the state has probably risen above this. */
    public EventsSpec above(double bound) {
        return with(RuleKeys.ABOVE, bound);
    }

    /** An event when the state has probably fallen below this. */
    public EventsSpec below(double bound) {
        return with(RuleKeys.BELOW, bound);
    }

    /** The component that the bounds apply to, if it is not the first. */
    public EventsSpec component(String name) {
        return with(RuleKeys.COMPONENT, name);
    }

    /** An event when the forecast crosses a bound within this time. */
    public EventsSpec within(Duration time) {
        return with(RuleKeys.WITHIN, time);
    }

    /** How long a series may go without a tick. */
    public EventsSpec silence(Duration time) {
        return with(RuleKeys.SILENCE, time);
    }
}
