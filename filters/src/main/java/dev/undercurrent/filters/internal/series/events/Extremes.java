package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/**
 * The highest values that a statistic has lately had, by which a new one is judged with no model of its distribution. Ticks are taken in
 * blocks, so that one excursion counts once.
 */
final class Extremes {
    /** The bar is the third highest, since the two above it may well have been incidents themselves. */
    private static final int BAR = 2;

    /** A few more are kept, to take the place of those that are forgotten. */
    private static final int KEPT = 6;

    /** A maximum is forgotten after this many ticks, so that a bad week does not deafen a series for good. */
    private static final int HORIZON = 50_000;

    /** So is one from this first share of the series' life, when its filter had yet to learn. */
    private static final double YOUTH = 0.05;

    /** Highest first. */
    private final double[] maxima = new double[KEPT];

    /** The count of ticks at the end of each one's block. */
    private final long[] ends = new long[KEPT];

    private double blockMaximum;

    /** What a value has to exceed to stand out. The current block has no part in it. */
    double bar() {
        return maxima[BAR];
    }

    /** Takes a value, which is never negative. */
    void add(double value) {
        blockMaximum = value > blockMaximum ? value : blockMaximum;
    }

    /** Ends a block, after that many ticks in all. */
    void close(long count) {
        int kept = 0;
        for (int k = 0; k < KEPT; k++) {
            if (count - ends[k] < HORIZON && ends[k] >= YOUTH * count) {
                maxima[kept] = maxima[k];
                ends[kept++] = ends[k];
            }
        }
        Arrays.fill(maxima, kept, KEPT, 0);
        Arrays.fill(ends, kept, KEPT, 0);
        for (int place = KEPT - 1; place >= 0 && blockMaximum > maxima[place]; place--) {
            boolean arrived = place == 0 || blockMaximum <= maxima[place - 1];
            maxima[place] = arrived ? blockMaximum : maxima[place - 1];
            ends[place] = arrived ? count : ends[place - 1];
        }
        blockMaximum = 0;
    }

    void write(StateWriter out) {
        out.doubles(maxima);
        Arrays.stream(ends).forEach(out::int64);
        out.real(blockMaximum);
    }

    void read(StateReader in) {
        in.doubles(maxima);
        Arrays.setAll(ends, k -> in.int64());
        blockMaximum = in.real();
    }
}
