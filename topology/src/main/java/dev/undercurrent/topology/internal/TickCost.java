package dev.undercurrent.topology.internal;

/**
 * What one tick of a rule may cost on this instance. Threads share it without a lock, since an update that is lost now and then does no harm.
 */
final class TickCost {
    /** The mean rests on about this many steps, so that a pause of the JVM is soon forgotten. */
    private static final double MEMORY = 64;

    private double meanNanos;
    private long longestTail;

    /** Notes a step of a series whose tail may grow to this many ticks. */
    void add(long nanos, long tail) {
        meanNanos += meanNanos == 0 ? (double) nanos : ((double) nanos - meanNanos) / MEMORY;
        longestTail = tail;
    }

    /** For a series that is not cached, and has to replay a full tail before it takes the step. */
    double worstNanos() {
        return meanNanos + Math.min((double) longestTail * meanNanos, SeriesStore.MAX_TAIL_NANOS);
    }
}
