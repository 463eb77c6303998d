package dev.undercurrent.filters;

import java.util.OptionalDouble;

/**
 * The posterior of one component of the state.
 *
 * @param mean its mean
 * @param sd its standard deviation
 * @param lower its 2.5% quantile
 * @param upper its 97.5% quantile
 * @param mcError the Monte Carlo standard error of {@code mean}, where one is estimated
 */
public record Marginal(double mean, double sd, double lower, double upper, OptionalDouble mcError) {}
