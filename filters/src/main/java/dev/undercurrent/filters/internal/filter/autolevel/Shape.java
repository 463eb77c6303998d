package dev.undercurrent.filters.internal.filter.autolevel;

import java.util.List;

/** A guess at what repeats in a series. Its smoothers follow what is left when that has been taken from each value. */
enum Shape {
    NONE,
    /** The {@link Seasons} up to the day, the week and the year, each as an average of many turns. */
    DAY,
    WEEK,
    YEAR,
    /** All those seasons, as a factor on the level. */
    GROWING,
    /** The day and the week as they have been of late. */
    RECENT_DAY,
    RECENT_WEEK,
    /** The usual day and week, and the month. */
    MONTH,
    CYCLE,
    CYCLE_AND_SEASONS;

    static final List<Shape> ALL = List.of(values());

    /** The shape of the {@link Seasons} up to one of them. */
    static Shape usual(int season) {
        return season == 0 ? DAY : season == 1 ? WEEK : YEAR;
    }

    /** The recent shape of the day or the week. */
    static Shape recent(int season) {
        return season == 0 ? RECENT_DAY : RECENT_WEEK;
    }

    /** Its place among the effects, and its stored number. So new shapes go last. */
    @SuppressWarnings("EnumOrdinal")
    int index() {
        return ordinal();
    }

    /** Whether it includes the shape of the day. */
    boolean daily() {
        return this != NONE && this != CYCLE;
    }

    double remove(double effect, double value) {
        return this == GROWING ? value / effect : value - effect;
    }

    double restore(double effect, double level) {
        return this == GROWING ? level * effect : level + effect;
    }
}
