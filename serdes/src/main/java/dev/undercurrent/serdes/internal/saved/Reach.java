package dev.undercurrent.serdes.internal.saved;

import java.time.Instant;
import java.util.Optional;

/**
 * How far some state has got.
 *
 * @param time that of its latest tick, if its ticks have times
 * @param ticks how many it has taken, or 0 if it does not count them
 */
public record Reach(Optional<Instant> time, long ticks) {
    static final Reach NOWHERE = new Reach(Optional.empty(), 0);

    /** Whether the other would take this one back in time. The counts of ticks decide only where there are no times. */
    public boolean isAheadOf(Reach other) {
        if (time.isPresent() && other.time.isPresent()) {
            return time.get().isAfter(other.time.get());
        }
        return ticks > other.ticks;
    }

    /** Words for a message. */
    public String describe() {
        return time.map(Instant::toString).orElse("tick " + ticks);
    }
}
