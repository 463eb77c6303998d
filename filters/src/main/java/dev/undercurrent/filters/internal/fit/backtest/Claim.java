package dev.undercurrent.filters.internal.fit.backtest;

import java.util.Map;

/**
 * One forecast of one value, in the units that are scored.
 *
 * @param point the mean or, under {@code transform: log}, the median
 * @param lower the 2.5% quantile
 * @param upper the 97.5% quantile
 * @param quantiles the value at each probability that is tested
 * @param probability what it gave to the small range around the outcome
 */
public record Claim(double point, double lower, double upper, Map<Double, Double> quantiles, double probability) {}
