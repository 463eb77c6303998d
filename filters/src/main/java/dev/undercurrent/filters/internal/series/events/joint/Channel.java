package dev.undercurrent.filters.internal.series.events.joint;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/**
 * Watches one quantity through the average of its latest ticks, which shows a small lasting change that no single tick does. A steady quantity is
 * judged by how far that average lies from its usual place. One that wanders has no usual place, and is judged by how far it lies from a slower
 * average. Both spreads are learned from the averages themselves, so ticks need be neither independent nor normal.
 */
final class Channel {
    /** The weights of a new tick in the fast and the slow average. */
    private static final double FAST = 0.12;

    private static final double SLOW = 1.0 / 60;

    /** The variance of the fast average of independent ticks, as a share of theirs. */
    static final double AVERAGED = FAST / (2 - FAST);

    /** The spreads are learned over about this many ticks. */
    private static final int MEMORY = 10_000;

    /** A quantity wanders if the two averages differ by less than this share of the fast one's variance. For independent ticks it is 0.7. */
    private static final double WANDERING = 0.4;

    /** A spread that rests on n ticks is widened by the root of 1 + this/n. A wanderer's changes are fewer, so its own is larger. */
    private static final double DOUBT = 60;

    private static final double WANDERER_DOUBT = 400;

    /**
     * The averages of a smooth quantity say less of its range, which may only seem steady so far. That adds this many ticks of doubt for each time that
     * their variance holds that of the ticks around them, up to a limit.
     */
    private static final double SMOOTH_DOUBT = 300;

    private static final double MOST_SMOOTHNESS = 10;

    /** A tick counts as at most this many standard deviations from its usual place, so that the averages soon recover from a code. */
    private static final double CLIP = 30;

    /** An average counts as at most this many standard deviations out when the spreads are learned. */
    private static final double LEARNING_CLIP = 6;

    /** The two ticks before. The median of three is averaged, so that a lone spike is no lasting change. */
    private double last = Double.NaN;

    private double beforeLast;
    private double fast;

    /** How far the latest tick lies from the fast average. It is not stored. */
    private double tick;

    /** The fast average without its limit. It goes straight to a value that is beyond that. */
    private double place;

    private double slow;

    /** The slow average at the last tick that was learned from. */
    private double lastUsualSlow;

    private double usual;
    private double variance;
    private double changeVariance;
    private double tickVariance;
    private int count;

    /** The least variance that the averages are judged with. */
    private double floor;

    /** Takes a tick, whose standard deviation is about {@code scale}. */
    void observe(double x, double scale) {
        if (Double.isNaN(last)) {
            last = x;
            beforeLast = x;
            fast = x;
            place = x;
            slow = x;
        }
        double median = Math.max(Math.min(x, last), Math.min(Math.max(x, last), beforeLast));
        beforeLast = last;
        last = x;
        double centre = count == 0 ? slow : usual;
        double limit = CLIP * scale;
        double tamed = Math.max(centre - limit, Math.min(centre + limit, median));
        fast += FAST * (tamed - fast);
        place = Math.abs(median - place) > limit ? median : place + FAST * (median - place);
        tick = tamed - fast;
        slow += SLOW * (tamed - slow);
    }

    /** Learns that the averages are usual as they are now. {@code leastVariance} is the floor that they are judged with. */
    void learn(double leastVariance) {
        count = Math.min(count + 1, MEMORY);
        double deviation = clipped(fast - usual, variance + leastVariance);
        double change = clipped(fast - slow, changeVariance + leastVariance);
        floor = leastVariance;
        lastUsualSlow = slow;
        tickVariance += (tick * tick - tickVariance) / count;
        usual += deviation / count;
        variance += (deviation * deviation * (1 - 1.0 / count) - variance) / count;
        changeVariance += (change * change - changeVariance) / count;
    }

    private double clipped(double deviation, double spread) {
        double limit = isReady() ? LEARNING_CLIP * Math.sqrt(spread) : Double.POSITIVE_INFINITY;
        return Math.max(-limit, Math.min(limit, deviation));
    }

    boolean isReady() {
        return count >= 2 / SLOW;
    }

    boolean wanders() {
        return changeVariance + floor < WANDERING * (variance + floor);
    }

    /** The fast average, and where it should be. */
    double average() {
        return fast;
    }

    double reference() {
        // After a short excursion the slow average still has it, so being back where it was before counts as well.
        return !wanders() ? usual : Math.abs(fast - slow) < Math.abs(fast - lastUsualSlow) ? slow : lastUsualSlow;
    }

    /** The variance of the difference between those two. */
    double spread() {
        return wanders()
                ? changeVariance * (1 + WANDERER_DOUBT / count)
                : variance
                        * (1
                                + (DOUBT + SMOOTH_DOUBT * Math.min(MOST_SMOOTHNESS, variance / (tickVariance + floor)))
                                        / count);
    }

    /** Makes the place where the quantity now is its usual one. */
    void settle() {
        usual = place;
        resume();
    }

    /** Goes on from its usual place, after what it measures has been made to agree with that. */
    void resume() {
        last = usual;
        beforeLast = usual;
        fast = usual;
        place = usual;
        slow = usual;
        lastUsualSlow = usual;
    }

    void write(StateWriter out) {
        out.doubles(new double[] {
            last, beforeLast, fast, slow, usual, variance, changeVariance, tickVariance, floor, lastUsualSlow, place
        });
        out.int32(count);
    }

    void read(StateReader in) {
        last = in.real();
        beforeLast = in.real();
        fast = in.real();
        slow = in.real();
        usual = in.real();
        variance = in.real();
        changeVariance = in.real();
        tickVariance = in.real();
        floor = in.real();
        lastUsualSlow = in.real();
        place = in.real();
        count = in.int32();
    }
}
