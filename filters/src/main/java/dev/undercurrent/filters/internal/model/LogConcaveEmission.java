package dev.undercurrent.filters.internal.model;

/** An emission of one number whose log-likelihood is concave in a state of one component. */
interface LogConcaveEmission extends Emission {
    /** Sets {@code slope} to the log-likelihood's derivative at each x, and {@code bend} to minus its second. */
    void derivatives(double[] x, double y, double[] slope, double[] bend);
}
