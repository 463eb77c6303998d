package dev.undercurrent.filters;

/**
 * A value that was forecast under {@code transform: log}, in the units of the ticks.
 *
 * @param median its median
 * @param lower its 2.5% quantile
 * @param upper its 97.5% quantile
 */
public record OriginalUnits(double median, double lower, double upper) {}
