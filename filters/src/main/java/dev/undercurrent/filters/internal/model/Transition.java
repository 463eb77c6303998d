package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;

/**
 * The law of a state given the one before. It is worked out once for each particle, as columns that only the
 * transition interprets (usually means), so that drawing from it and evaluating it for many pairs are both cheap.
 */
public interface Transition {
    /** Sets {@code law}, which has as many columns as a state, from the states {@code from}. */
    void condition(double[][] from, Step step, double[][] law);

    void draw(double[][] law, Rng random, double[][] to);

    /** False if some direction has no noise, as over a gap of zero. */
    boolean hasDensity();

    /** False if {@link #logDensity} is not known to stay at or below 0, which rules out sampling by rejection. */
    default boolean densityIsScaled() {
        return true;
    }

    /** Sets {@code out} to the log-density of each state under its row of {@code law}, less the largest possible. */
    void logDensity(double[][] law, double[][] states, double[] out);

    /** False if {@link #condition} ignores the step, so that what follows from it can be worked out once. */
    default boolean dependsOnStep() {
        return true;
    }
}
