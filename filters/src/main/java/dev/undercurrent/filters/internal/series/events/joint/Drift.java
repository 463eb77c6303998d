package dev.undercurrent.filters.internal.series.events.joint;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/**
 * Watches for a value that creeps away from what the others predict. A {@link Channel} would learn so slow a change as it goes. This averages
 * the errors for longer, and judges that average by the spread that it had a good while ago.
 */
final class Drift {
    /** The weight of a new tick in the average. */
    private static final double WEIGHT = 0.01;

    /** An error counts as at most this many standard deviations. */
    private static final double CLIP = 3;

    /** The spread is learned over about this many ticks. */
    private static final int MEMORY = 10_000;

    /** The spread is put by after this many ticks, and then whenever their number has grown by this share. The one before last is used. */
    private static final int FIRST_TICKS = 500;

    private static final double GROWTH = 0.4;

    /** A spread that rests on n ticks is widened by the root of 1 + this/n. */
    private static final double DOUBT = 1000;

    /** No spread is smaller than this many standard deviations of a tick, as a drift that is far smaller than the noise harms nobody. */
    private static final double LEAST_SPREAD = 0.1;

    private double average;
    private double variance;
    private int count;
    private int sincePutBy;
    private double newer = Double.POSITIVE_INFINITY;
    private double older = Double.POSITIVE_INFINITY;

    /** Takes a tick's error, in standard deviations. */
    void observe(double error) {
        average += WEIGHT * (Math.max(-CLIP, Math.min(CLIP, error)) - average);
    }

    /** How far the average is out, in its own standard deviations. {@code leverage} is that of the relation. */
    double deviations(double leverage) {
        return average / Math.sqrt(older + LEAST_SPREAD * LEAST_SPREAD + leverage);
    }

    void learn() {
        count = Math.min(count + 1, MEMORY);
        variance += (average * average - variance) / count;
        if (++sincePutBy >= Math.max(FIRST_TICKS, GROWTH * (count - sincePutBy))) {
            sincePutBy = 0;
            older = newer;
            newer = variance * (1 + DOUBT / count);
        }
    }

    /** Forgets the errors so far. */
    void restart() {
        average = 0;
    }

    void write(StateWriter out) {
        out.doubles(new double[] {average, variance, newer, older});
        out.int32(count);
        out.int32(sincePutBy);
    }

    void read(StateReader in) {
        average = in.real();
        variance = in.real();
        newer = in.real();
        older = in.real();
        count = in.int32();
        sincePutBy = in.int32();
    }
}
