package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * A series' latest excursions. One that is like many of them, or that comes by the calendar, is routine: it raises nothing, and the
 * seasons may learn it. Without this a new nightly job would page for ever, as an incident teaches nothing.
 */
final class Precedents {
    /** An excursion's start in seconds, its largest deviation, and its ticks. */
    record Outline(double start, double peak, int ticks) {
        /** Whether another is on the same side, and neither much larger nor much longer. */
        boolean covers(Outline other) {
            double size = other.peak / peak;
            return size > 0 && size < 1.5 && other.ticks <= 2 * (ticks + 1.0);
        }

        /** Whether another is on the other side, and less than half as large. A pattern that has learned a job expects some of it early. */
        boolean blursInto(Outline other) {
            double size = other.peak / peak;
            return size < 0 && size > -0.5 && other.ticks <= ticks;
        }

        /** The whole days by which another comes later at the same time of day, give or take some seconds. It is 0 if that does not. */
        long daysBefore(Outline other, double tolerance) {
            double since = other.start - start;
            long days = Math.round(since / Pace.DAY);
            return days > 0 && Math.abs(since - (double) days * Pace.DAY) <= tolerance ? days : 0;
        }

        /** Whether it covers another that is at least a third as large. Otherwise a few great spikes would excuse every smaller one. */
        boolean resembles(Outline other) {
            return covers(other) && other.peak / peak > 1.0 / 3;
        }
    }

    private static final int KEPT = 16;

    /** It takes this many in the last week, at any time of day. */
    private static final int OFTEN = 5;

    /** A fall takes more, as many series have bursts by their nature, and few have outages. */
    private static final int OFTEN_FOR_FALLS = 8;

    /** Or this many at the same time of day in the last week. */
    private static final int DAILY = 4;

    /** Or this many at the same time of the week in the last three weeks, or of the month in the last two months. */
    private static final int WEEKLY_OR_MONTHLY = 2;

    private static final int SHORTEST_MONTH = 28;
    private static final int LONGEST_MONTH = 31;

    /** Two times of day are the same if they are this many seconds apart, or one tick of up to an hour. */
    private static final double SAME_TIME = 900;

    /** The two edges of a job whose start varies lie within this many seconds of those on another day. */
    private static final double SAME_HOUR = 1.5 * Pace.HOUR;

    /** Oldest first. */
    private final List<Outline> outlines = new ArrayList<>(0);

    void add(Outline outline) {
        if (outlines.size() == KEPT) {
            outlines.remove(0);
        }
        outlines.add(outline);
    }

    boolean cover(Outline outline, Pace pace) {
        int often = 0;
        int daily = 0;
        int weekly = 0;
        int monthly = 0;
        double tolerance = Math.max(SAME_TIME, Math.min(pace.gap(), Pace.HOUR));
        for (Outline earlier : outlines) {
            if (earlier.covers(outline) || earlier.blursInto(outline)) {
                often += outline.start - earlier.start < Pace.WEEK && earlier.resembles(outline) ? 1 : 0;
                long days = earlier.daysBefore(outline, tolerance);
                if (days > 0) {
                    daily += days <= 7 ? 1 : 0;
                    weekly += days % 7 == 0 && days <= 21 ? 1 : 0;
                    monthly += isMonths(days, 1) || isMonths(days, 2) ? 1 : 0;
                }
            }
        }
        // What came in the series' first hour may not have been judged.
        double days = (outline.start - pace.first() - Pace.HOUR) / Pace.DAY;
        return often >= (outline.peak > 0 ? OFTEN : OFTEN_FOR_FALLS)
                || enough(daily, DAILY, days)
                || enough(weekly, WEEKLY_OR_MONTHLY, days / 7)
                || enough(monthly, WEEKLY_OR_MONTHLY, days / LONGEST_MONTH)
                || atRestlessHour(outline);
    }

    /** Whether the last days have had as much at about this hour, on both sides. A job that starts at no fixed minute does that. */
    private boolean atRestlessHour(Outline outline) {
        int count = 0;
        double highest = 0;
        double lowest = 0;
        int longest = 0;
        for (Outline earlier : outlines) {
            long days = earlier.daysBefore(outline, SAME_HOUR);
            if (days > 0 && days <= 7) {
                count++;
                highest = Math.max(highest, earlier.peak);
                lowest = Math.min(lowest, earlier.peak);
                longest = Math.max(longest, earlier.ticks);
            }
        }
        Outline largest = new Outline(0, Math.copySign(Math.max(highest, -lowest), outline.peak), longest);
        return count >= DAILY && highest > 0 && lowest < 0 && largest.covers(outline);
    }

    /** In a series that has lived for fewer periods than it takes, it is enough to have come in each of them. */
    private static boolean enough(int count, int wanted, double periodsLived) {
        return count > 0 && count >= Math.min(wanted, Math.floor(periodsLived));
    }

    private static boolean isMonths(long days, int months) {
        return days >= (long) months * SHORTEST_MONTH && days <= (long) months * LONGEST_MONTH;
    }

    void write(StateWriter out) {
        out.int32(outlines.size());
        for (Outline outline : outlines) {
            out.real(outline.start);
            out.real(outline.peak);
            out.int32(outline.ticks);
        }
    }

    void read(StateReader in) {
        for (int left = in.count(); left > 0; left--) {
            add(new Outline(in.real(), in.real(), in.int32()));
        }
    }
}
