package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.internal.math.Elementary;
import java.time.Duration;

/**
 * How much a series needs a look, from its worst recent tick.
 *
 * @param surprise that tick's surprise
 * @param incident whether it had an event, or had lost track
 * @param at when it came, in epoch milliseconds
 */
public record Attention(double surprise, boolean incident, long at) {
    public static final Attention NONE = new Attention(0, false, 0);

    private static final double HALF_LIFE_MILLIS = Duration.ofMinutes(10).toMillis();

    /** An incident counts for this much more, and a surprise for at most this much, so that a fresh incident is ahead of any mere surprise. */
    private static final double INCIDENT = 12;

    /** Its weight, which fades with time. */
    public double weight(long now) {
        return (INCIDENT * surprise / (INCIDENT + surprise) + (incident ? INCIDENT : 0))
                * Elementary.exp(-Math.log(2) * Math.max(0, now - at) / HALF_LIFE_MILLIS);
    }

    /** This or a later one, whichever weighs more. */
    public Attention or(Attention later) {
        return later.weight(later.at) >= weight(later.at) ? later : this;
    }
}
