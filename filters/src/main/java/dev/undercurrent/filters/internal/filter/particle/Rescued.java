package dev.undercurrent.filters.internal.filter.particle;

import java.util.List;

/**
 * How far a step that was redone can be trusted.
 *
 * @param survivors the effective number of particles that the first attempt left
 * @param far whether the state moved so far that the filter must count as lost
 * @param kept for each component, the share of an earlier error of its mean that is left
 * @param errors for each component, the standard error of its mean that all the new particles share, with the sign of its shift
 * @param logPredictiveVariance the Monte Carlo variance of the step's log predictive density
 */
public record Rescued(
        double survivors, boolean far, List<Double> kept, List<Double> errors, double logPredictiveVariance) {}
