package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;
import java.util.Optional;

/** The law of an observation given the state. */
public interface Emission {
    /** The number of components in an observation. */
    int size();

    /** Sets {@code out} to the log-density of the components of {@code y} that are not NaN, constants included. */
    void logLikelihood(double[][] states, double[] y, double[] out);

    /**
     * Sets {@code out} to Φ⁻¹(P(Y ≤ value)) for one component, given each state. Unlike a probability, this score
     * keeps its precision in both tails.
     */
    void normalScores(double[][] states, int component, double value, double[] out);

    /** Draws an observation for each state, as columns. */
    void draw(double[][] states, Rng random, double[][] out);

    /** False if only the likelihood is known, so that neither {@link #draw} nor {@link #normalScores} may be called. */
    default boolean generative() {
        return true;
    }

    /** Whether observations are whole numbers. */
    default boolean discrete() {
        return false;
    }

    /** Why no state could give this value, as the end of a sentence that starts with the value. */
    default Optional<String> whyImpossible(int component, double value) {
        return Optional.empty();
    }
}
