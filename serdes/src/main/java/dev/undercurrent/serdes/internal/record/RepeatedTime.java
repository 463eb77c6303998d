package dev.undercurrent.serdes.internal.record;

import java.time.Duration;
import java.time.Instant;

/**
 * A local time that comes twice, because the clocks go back.
 *
 * @param first the earlier of the two moments that it may stand for
 */
public record RepeatedTime(Instant first, Instant second) {
    /** The moment that is nearer to another. */
    public Instant nearest(Instant other) {
        Duration toFirst = Duration.between(other, first).abs();
        return Duration.between(other, second).abs().compareTo(toFirst) < 0 ? second : first;
    }

    /** The moment of a tick that came live. One that came long after both could be either, and is taken as the first. */
    public Instant byArrival(Instant arrival) {
        return arrival.isAfter(second.plus(Duration.between(first, second))) ? first : nearest(arrival);
    }
}
