package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;

/**
 * The distribution of an observation given the state, at one step. Only a model that is {@link Capability#GENERATIVE}
 * is asked for more than the likelihood.
 */
public interface Emission {
    /** Sets {@code out} to the log-density of the components of {@code y} that are not NaN, constants included. */
    void logLikelihood(double[][] states, double[] y, double[] out);

    /**
     * Sets {@code out} to Φ⁻¹(P(Y ≤ value)) for one component, given each state. Unlike a probability, this score
     * keeps its precision in both tails.
     */
    void normalScores(double[][] states, int component, double value, double[] out);

    /** Draws an observation for each state, as columns. */
    void draw(double[][] states, Rng random, double[][] out);

    /**
     * Sets the mean and the variance of one component, given each state. It returns false, and sets nothing, for an emission that
     * knows its distribution only by drawing from it.
     */
    boolean moments(double[][] states, int component, double[] means, double[] variances);

    /** What to add to a value of a component that wraps around, to bring it nearest to another. */
    default double turnsTowards(int component, double value, double other) {
        return 0;
    }
}
