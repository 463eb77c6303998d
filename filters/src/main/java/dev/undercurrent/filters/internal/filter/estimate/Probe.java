package dev.undercurrent.filters.internal.filter.estimate;

/** Asks what probability a finished forecast gives to a range of each value, which is how a backtest finds its log score. It has no effect on the forecast. */
@FunctionalInterface
public interface Probe {
    /** The values above {@code lower}, up to {@code upper}. */
    record Range(double lower, double upper) {}

    /** The range for one value. The forecast's {@code mean} says in which turn an angle is meant. */
    Range around(int component, double mean);
}
