package dev.undercurrent.filters.internal.series.events.anomaly;

/**
 * The weights that one tick gets in the detector's averages. Each memory is a time, within limits in ticks that keep an average
 * steady in a slow series and nimble in a fast one.
 *
 * @param count the ticks that the detector has had, with this one
 * @param level in the level of the {@link Reference}, which remembers a day
 * @param scale in the mean sizes of errors, which remember four days
 * @param pattern in the choice of a pattern, which remembers four weeks, so as to know of a job that runs once in a week or a month
 */
record Gains(long count, double level, double scale, double pattern) {
    /** The mean sizes remember this share of a young series' life, as its first errors are those of a filter that has yet to learn. */
    private static final double RECENT_SHARE = 1.0 / 3;

    static Gains at(long count, Pace pace) {
        return new Gains(
                count,
                1 / Math.min((double) count, pace.ticks(Pace.DAY, 300, 1500)),
                1 / Math.min(RECENT_SHARE * (double) count + 1, pace.ticks(4 * Pace.DAY, 500, 10_000)),
                1 / Math.min((double) count, pace.ticks(4 * Pace.WEEK, 100, 10_000)));
    }

    /** For a tick that may be the start of slow trouble, which must not raise the bar for itself. */
    Gains halved() {
        return new Gains(count, level / 2, scale / 2, pattern);
    }
}
