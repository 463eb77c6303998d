package dev.undercurrent.filters.internal.model;

/** The distribution of an observation given the previous state, with the transition's noise integrated out. */
@FunctionalInterface
public interface ExactPrediction {
    /** As {@link Emission#normalScores}, given each row of the transition's conditionals in place of each state. */
    void normalScores(
            Step step, Transition transition, double[][] conditionals, int component, double value, double[] out);
}
