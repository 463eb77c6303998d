package dev.undercurrent.filters.internal.series.calendar;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * A stretch of the week in which a series has had no tick for some weeks running, such as a weekend or a night. Times are seconds on
 * the local clock, and are those of the latest time that it came round.
 *
 * @param from the last tick before it
 * @param to the first tick after it
 * @param weeks how many weeks running it was seen, up to {@link #SURE}
 */
record Closure(long from, long to, int weeks) {
    static final long WEEK = 7 * 86_400;

    /** Holidays fall on the same weekday in two weeks running, as Christmas and New Year do, but not in three. */
    static final int SURE = 3;

    /** A shorter pause is a few lost ticks, and nobody's closing time. */
    private static final double SHORTEST_PAUSE = 1800;

    /** Whether a gap of so many seconds skips at least one tick, and for long enough to be a closure. */
    static boolean isPause(double seconds, double usualGap) {
        return seconds - usualGap >= Math.max(usualGap / 2, SHORTEST_PAUSE);
    }

    /**
     * The closures after a pause between two ticks. Each that came round within it is seen once more, for as far as the two overlap.
     * A pause of a week or more is an outage, which says nothing about any of them.
     */
    static List<Closure> after(List<Closure> known, long from, long to, double usualGap) {
        List<Closure> all = new ArrayList<>();
        for (Closure old : known) {
            Closure again = new Closure(
                    Math.max(old.from + WEEK, from), Math.min(old.to + WEEK, to), Math.min(old.weeks + 1, SURE));
            if (to - from >= WEEK && old.standsAt(from)) {
                all.add(old.weeksLater(Math.floorDiv(to - old.from - 1, WEEK)));
            } else if (isPause((double) (again.to - again.from), usualGap)) {
                all.add(again);
            } else if (old.standsAt(to)) {
                all.add(old);
            }
        }
        if (to - from < WEEK) {
            all.add(new Closure(from, to, 1));
        }
        return all.stream()
                .distinct()
                .filter(each -> all.stream().noneMatch(other -> other.outdoes(each)))
                .toList();
    }

    private boolean outdoes(Closure other) {
        return from <= other.from && to >= other.to && weeks >= other.weeks && !equals(other);
    }

    /** Whether it still holds at a tick, which it does not once the series has ticked half way through it. */
    boolean standsAt(long time) {
        return time < from + (to - from) / 2 + WEEK;
    }

    Closure weeksLater(long count) {
        return new Closure(from + count * WEEK, to + count * WEEK, weeks);
    }

    void write(StateWriter out) {
        out.int64(from);
        out.int64(to);
        out.int8(weeks);
    }

    static Closure read(StateReader in) {
        return new Closure(in.int64(), in.int64(), in.int8());
    }
}
