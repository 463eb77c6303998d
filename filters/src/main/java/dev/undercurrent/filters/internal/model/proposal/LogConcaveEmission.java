package dev.undercurrent.filters.internal.model.proposal;

import dev.undercurrent.filters.internal.model.Emission;

/** An emission of one number whose log-likelihood is concave in a state of one component. */
public interface LogConcaveEmission extends Emission {
    /** Sets {@code slope} to the log-likelihood's derivative at each x, and {@code curvature} to minus its second. */
    void derivatives(double[] x, double y, double[] slope, double[] curvature);
}
