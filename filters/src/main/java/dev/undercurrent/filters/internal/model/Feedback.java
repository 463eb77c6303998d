package dev.undercurrent.filters.internal.model;

/** The way in which an observation moves the next state, for particles that each have their own. */
@FunctionalInterface
public interface Feedback {
    /** The transition into a step, where each row of the columns {@code observed} holds what was observed at the step before. */
    Transition after(double[][] observed, Step step);
}
