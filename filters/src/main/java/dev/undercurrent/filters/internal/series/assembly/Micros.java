package dev.undercurrent.filters.internal.series.assembly;

import java.time.Duration;
import java.time.Instant;

/** Times and durations as microseconds in a long, which is how windows count them. Times are since 1970. */
final class Micros {
    /** Stands for no time yet. It is before every real time, and far enough from overflow to take a duration away. */
    static final long NONE = Long.MIN_VALUE / 2;

    static final long PER_MILLI = 1000;
    static final long PER_SECOND = 1_000_000;

    private static final Instant FIRST = Instant.parse("0000-01-01T00:00:00Z");
    private static final Instant LAST = Instant.parse("9999-12-31T23:59:59Z");

    private Micros() {}

    /** Whether the time is within the years that windows can have. */
    static boolean canHold(Instant time) {
        return !time.isBefore(FIRST) && !time.isAfter(LAST);
    }

    /** Rounded down. */
    static long of(Instant time) {
        return time.getEpochSecond() * PER_SECOND + time.getNano() / 1000;
    }

    static long of(Duration duration) {
        return duration.toNanos() / 1000;
    }

    static Instant instant(long time) {
        return Instant.ofEpochSecond(Math.floorDiv(time, PER_SECOND), 1000 * Math.floorMod(time, PER_SECOND));
    }
}
