package dev.undercurrent.engine.internal.rules;

import java.time.Duration;

/**
 * What one tick of a rule may cost on this instance. Threads share it without a lock, since an update that is lost now and then does no harm.
 */
public final class TickCost {
    /** The longest that the replay of one series' tail may take. Several replays must fit in one transaction, however costly the filter. */
    public static final long MAX_REPLAY_NANOS = 500_000_000;

    /** The mean rests on about this many steps, so that a pause of the JVM is soon forgotten. */
    private static final double MEMORY = 64;

    /** Long enough for the series that tick often to have moved on from a rule that was removed. */
    static final long UNUSED_NANOS = Duration.ofSeconds(30).toNanos();

    private boolean measured = true;
    private long usedAt;
    private double meanNanos;
    private long longestTail;

    /** Notes a step of a series whose tail may grow to this many ticks. */
    public void add(long nanos, long tail) {
        meanNanos += meanNanos == 0 ? (double) nanos : ((double) nanos - meanNanos) / MEMORY;
        longestTail = tail;
        measured = true;
    }

    /** Whether a step has been noted lately. The time is taken here, and not in {@link #add}, to keep it off the path of every tick. */
    boolean isInUse(long now) {
        if (measured) {
            measured = false;
            usedAt = now;
        }
        return now - usedAt < UNUSED_NANOS;
    }

    /** For a series that is not cached, and has to replay a full tail before it takes the step. */
    double worstNanos() {
        return meanNanos + Math.min((double) longestTail * meanNanos, MAX_REPLAY_NANOS);
    }
}
