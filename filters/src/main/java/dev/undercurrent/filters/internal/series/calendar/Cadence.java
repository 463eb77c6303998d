package dev.undercurrent.filters.internal.series.calendar;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** The usual gap between a series' ticks: the one that most have exactly, or else the one that most have roughly, or else an average. */
final class Cadence {
    /** Gaps that differ by less than this share are the same but for jitter. */
    static final double JITTER = 0.125;

    /** The average is over about this many gaps. */
    private static final int MEMORY = 32;

    /** A gap counts as at most this many times the average, which ignores an outage and only 2% of the time between random arrivals. */
    private static final double LONGEST = 4;

    /** A gap is the regular one if it leads by this many votes, or in a young series by one for each so many gaps. */
    private static final int CLEAR_LEAD = 4;

    private final Vote exact = new Vote();
    private final Vote rough = new Vote();
    private double average;
    private int count;

    void add(double gap) {
        exact.cast(gap, 0);
        rough.cast(gap, JITTER);
        count = Math.min(count + 1, MEMORY);
        if (gap != average) {
            average += ((count == 1 ? gap : Math.min(gap, LONGEST * average)) - average) / count;
        }
    }

    private boolean leads(Vote vote) {
        return vote.lead() >= Math.min(CLEAR_LEAD, count / CLEAR_LEAD);
    }

    /** Whether most gaps are about the same. */
    boolean regular() {
        return count > 0 && (leads(exact) || leads(rough));
    }

    /** In seconds, or NaN before the first gap. */
    double gap() {
        return leads(exact) ? exact.candidate() : leads(rough) ? rough.candidate() : average;
    }

    void write(StateWriter out) {
        exact.write(out);
        rough.write(out);
        out.real(average);
        out.int8(count);
    }

    void read(StateReader in) {
        exact.read(in);
        rough.read(in);
        average = in.real();
        count = in.int8();
    }
}
