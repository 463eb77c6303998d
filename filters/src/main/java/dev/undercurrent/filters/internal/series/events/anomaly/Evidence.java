package dev.undercurrent.filters.internal.series.events.anomaly;

/**
 * All that one reading shows, before anything is learned from it.
 *
 * @param deviation how far the value lies outside what is usual
 * @param lastDeviation the same for the value before it
 * @param unit the step of the values' rounding
 * @param amount whether the series has never been negative
 * @param statistics for each of the {@link Sign#STATISTICS}, its value, which is above zero for a rise
 */
@SuppressWarnings("ArrayRecordComponent")
record Evidence(
        Reading reading,
        Usual usual,
        double deviation,
        double lastDeviation,
        double unit,
        boolean amount,
        double[] statistics) {
    double of(Sign sign) {
        return statistics[sign.index()];
    }

    /** 1 if a sign shows a rise, and −1 if it shows a fall. */
    int side(Sign sign) {
        return (sign == Sign.REPEATS ? reading.value() - usual.value() : of(sign)) > 0 ? 1 : -1;
    }

    /** Whether the value is as near to what is usual as most are. */
    boolean ordinary() {
        return Math.abs(deviation) < Excursion.AWAY * usual.scale() && !halved();
    }

    /** Whether an amount has fallen to less than half of the least that is usual. */
    boolean halved() {
        return amount && reading.value() < usual.low() / 2;
    }

    /** Whether an amount has fallen to less than a quarter of the least that is, or once was, usual. */
    boolean collapsedFrom(Usual other) {
        return amount && reading.value() < other.low() / 4;
    }
}
