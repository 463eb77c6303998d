package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** What the values themselves show, with no prediction: how finely they are rounded, whether they can be negative, and runs of repeats. */
final class RawValues {
    /** A run is suspect from this length on. */
    private static final int SHORTEST_RUN = 12;

    /** The share of repeats is an average over this many ticks. */
    private static final double MEMORY = 100;

    /** The lengths of earlier runs. */
    final Peaks runs = new Peaks();

    private double last = Double.NaN;

    /** The smallest change so far, and at most the 1 of a count. */
    private double unit = 1;

    private boolean negative;
    private int repeats;
    private double repeatShare;
    private boolean stuck;

    /** The step of the values' rounding, once another has come. */
    double unitWith(double value) {
        double change = Math.abs(value - last);
        return change > 0 && change < unit ? change : unit;
    }

    /** Whether the series has never been below zero, as an amount cannot be. */
    boolean amountWith(double value) {
        return !negative && value >= 0;
    }

    /** Takes a value, and returns whether it makes a run stand out for the first time. {@code caution} scales the length that this takes. */
    boolean add(double value, long count, double caution) {
        unit = unitWith(value);
        negative |= value < 0;
        repeats = value == last ? Math.min(repeats, Integer.MAX_VALUE - 1) + 1 : 0;
        last = value;
        if (repeats < SHORTEST_RUN) {
            repeatShare += ((repeats > 0 ? 1 : 0) - repeatShare) / Math.min((double) count, MEMORY);
        }
        boolean wasStuck = stuck;
        stuck = repeatsOddly()
                && (stuck || repeats > caution * Math.max(SHORTEST_RUN, Sign.REPEATS.margin * runs.bar()));
        runs.add(repeats);
        return stuck && !wasStuck;
    }

    /** Whether the last value was a repeat, in a series whose values mostly change. */
    boolean repeatsOddly() {
        return repeats > 0 && repeatShare < 0.5;
    }

    boolean stuck() {
        return stuck;
    }

    void write(StateWriter out) {
        out.doubles(new double[] {last, unit, repeatShare});
        out.int32(repeats);
        out.flag(negative);
        out.flag(stuck);
        runs.write(out);
    }

    void read(StateReader in) {
        last = in.real();
        unit = in.real();
        repeatShare = in.real();
        repeats = in.int32();
        negative = in.flag();
        stuck = in.flag();
        runs.read(in);
    }
}
