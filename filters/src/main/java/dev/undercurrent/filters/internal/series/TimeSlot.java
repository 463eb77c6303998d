package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.math.Slot;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A time or none, kept as numbers, as a {@link Slot} keeps a vector. If each of many series held on to its last tick's
 * {@link Instant}, the garbage collector would have to copy them all.
 */
final class TimeSlot {
    private long seconds;
    private int nanos;
    private boolean filled;

    void set(@Nullable Instant time) {
        filled = time != null;
        if (time != null) {
            seconds = time.getEpochSecond();
            nanos = time.getNano();
        }
    }

    @Nullable
    Instant get() {
        return filled ? Instant.ofEpochSecond(seconds, nanos) : null;
    }

    /** The seconds from its time to this one, or infinity if it holds none. */
    double secondsUntil(Instant time) {
        return filled
                ? (double) (time.getEpochSecond() - seconds) + (time.getNano() - nanos) * 1e-9
                : Double.POSITIVE_INFINITY;
    }

    /** Whether it holds a time, and that is later than this one. */
    boolean isAfter(Instant time) {
        return filled && (seconds == time.getEpochSecond() ? nanos > time.getNano() : seconds > time.getEpochSecond());
    }
}
