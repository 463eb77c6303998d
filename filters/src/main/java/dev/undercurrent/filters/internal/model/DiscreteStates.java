package dev.undercurrent.filters.internal.model;

/** A hidden state that takes finitely many values, and whose observation depends on its last two. */
public interface DiscreteStates {
    int count();

    /** The probability of each value before the first step. */
    double[] before();

    /** The probability of each value after {@code from}. */
    double[] next(int from, Step step);

    /**
     * Sets one row of the columns to the state after a move from one value to another. Its first two columns are the
     * observation's mean and standard deviation.
     */
    void place(int from, int to, Step step, double[][] states, int row);
}
