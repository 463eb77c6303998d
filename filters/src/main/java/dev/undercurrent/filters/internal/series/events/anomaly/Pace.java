package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Instant;

/** The usual gap between a series' values, which turns a memory in time into one in ticks. */
final class Pace {
    static final double HOUR = 3600;
    static final double DAY = 24 * HOUR;
    static final double WEEK = 7 * DAY;

    /** Ticks without times count as this many seconds apart. */
    private static final double UNTIMED_GAP = 60;

    /** The usual gap moves this share of the way to each new one, and by no more than this share of itself. */
    private static final double GAIN = 0.1;

    /** The times of the first reading and of the latest, in seconds. */
    private double first = Double.NaN;

    private double now = Double.NaN;

    /** In seconds, and zero until two times have differed. */
    private double gap;

    /** The time of a reading that is yet to be taken, in seconds. One without a time comes a usual gap after the last. */
    double timeOf(Reading reading) {
        Instant time = reading.time();
        if (time == null) {
            return Double.isNaN(now) ? 0 : now + gap();
        }
        return Durations.epochSeconds(time);
    }

    double first() {
        return first;
    }

    double now() {
        return now;
    }

    /** Moves on to a reading, and returns the seconds since the last. */
    double advance(Reading reading) {
        double time = timeOf(reading);
        double elapsed = time > now ? time - now : 0;
        first = time > first ? first : time;
        now = time;
        gap = gap == 0 ? elapsed : gap + GAIN * Math.min(elapsed - gap, gap + 1);
        return elapsed;
    }

    double gap() {
        return gap > 0 ? gap : UNTIMED_GAP;
    }

    /** The ticks in so many seconds, within limits. */
    double ticks(double seconds, double fewest, double most) {
        return Math.max(fewest, Math.min(seconds / gap(), most));
    }

    void write(StateWriter out) {
        out.real(first);
        out.real(now);
        out.real(gap);
    }

    void read(StateReader in) {
        first = in.real();
        now = in.real();
        gap = in.real();
    }
}
