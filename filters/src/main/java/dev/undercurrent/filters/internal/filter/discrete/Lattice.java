package dev.undercurrent.filters.internal.filter.discrete;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Step;

/** A hidden state that takes finitely many values at each step, with the probabilities of moving between them. */
interface Lattice {
    int size();

    /** The model's state at each of the values, as columns. */
    double[][] states(Step step);

    /** Row i holds the probability of each value after value i. At the first step every row is the prior. */
    double[][] kernel(Step step);

    /** Fills in the report's state and regimes. */
    void describe(double[][] states, double[] weights, Report report);

    /** Writes what {@link #adopt} needs to know about the values. */
    void write(StateWriter out);

    /** Reads that and then weights, perhaps on another lattice's values, into {@code weights}. Returns whether they were this one's. */
    boolean adopt(StateReader in, double[] weights);
}
