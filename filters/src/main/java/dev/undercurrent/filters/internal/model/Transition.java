package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;

/**
 * The distribution of a state given the one before, at one step.
 *
 * <p>It is used in two stages. {@link #condition} works out the parameters of that distribution for each particle,
 * usually its mean. Only the transition interprets these <em>conditionals</em>. Drawing from them, and evaluating their
 * density for many pairs of particles, is then cheap.
 */
public interface Transition {
    /** What is known about a transition's density. */
    enum Density {
        /** There is none, because some direction has no noise, as over a gap of zero. */
        NONE,
        /** {@link Transition#logDensity} is at most 0, which sampling by rejection needs. */
        BOUNDED,
        /** No bound on it is known. */
        UNBOUNDED;

        public static Density boundedIf(boolean exists) {
            return exists ? BOUNDED : NONE;
        }

        public boolean exists() {
            return this != NONE;
        }
    }

    /** Sets {@code conditionals}, which has as many columns as a state, from the states {@code from}. */
    void condition(double[][] from, double[][] conditionals);

    /** Draws a state for each row of the conditionals. */
    void draw(double[][] conditionals, Rng random, double[][] to);

    Density density();

    /** Sets {@code out} to the log-density of each state under its row of the conditionals, up to a constant. */
    void logDensity(double[][] conditionals, double[][] states, double[] out);
}
