package dev.undercurrent.filters.internal.fit.backtest.incidents;

/**
 * An incident that a detector opened, and so one page. Both fields are indices of a series' ticks.
 *
 * @param closed the tick that closed it, or the number of ticks if none did
 */
public record Alarm(int opened, int closed) {}
