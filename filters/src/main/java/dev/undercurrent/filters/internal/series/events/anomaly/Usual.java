package dev.undercurrent.filters.internal.series.events.anomaly;

/**
 * What the {@link Reference} holds to be usual at one tick.
 *
 * @param value the value under the best pattern
 * @param low the lowest value under a pattern that fits about as well
 * @param high the highest such value
 * @param level the long-run level, without any season
 * @param scale about the standard deviation of values around {@code value}, which is above zero
 */
record Usual(double value, double low, double high, double level, double scale) {
    /** How far a value lies above or below all that is usual. */
    double deviation(double observed) {
        return observed - Math.max(low, Math.min(observed, high));
    }
}
