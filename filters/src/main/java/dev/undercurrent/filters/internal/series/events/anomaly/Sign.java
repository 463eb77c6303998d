package dev.undercurrent.filters.internal.series.events.anomaly;

import java.util.List;

/**
 * The ways in which a value can stand out. Each but the last is a statistic with a {@link Threshold}. Its multiple decides in a series
 * with normal noise, and its margin in one with heavy tails. Both were chosen on the labelled data that the manual names.
 */
public enum Sign {
    /** The filter's error in units of its predicted standard deviation, which finds a small upset in a quiet hour. */
    SCALED_ERROR(14, 2.3),
    /** The error itself, which finds a large one in a spell that the filter knows to be noisy. */
    ERROR(11, 2),
    /** A fall as a multiple of what is left, which finds an outage in a series that is too noisy for the two above. */
    COLLAPSE(40, 4),
    /** The deviation from the usual pattern, which finds a job that did not run. */
    DEVIATION(14, 1.75),
    /** A short average of that, which finds a failure that is slow enough for the filter to follow. */
    DRIFT(9, 1.5),
    /** A short average of the distance from the long-run level, which finds a spell of bursts that are each usual. */
    DISTANCE(5, 2),
    /** A long run of identical values, which finds a stuck sensor. */
    REPEATS(0, 3);

    static final List<Sign> STATISTICS = List.of(SCALED_ERROR, ERROR, COLLAPSE, DEVIATION, DRIFT, DISTANCE);

    final double multiple;
    final double margin;

    Sign(double multiple, double margin) {
        this.multiple = multiple;
        this.margin = margin;
    }

    /** Whether it compares a value with the filter's prediction, and not with the {@link Reference}. */
    public boolean sudden() {
        return this == SCALED_ERROR || this == ERROR || this == COLLAPSE;
    }

    boolean averaged() {
        return this == DRIFT || this == DISTANCE;
    }

    /** Its place among the {@link #STATISTICS}. */
    @SuppressWarnings("EnumOrdinal")
    int index() {
        return ordinal();
    }
}
