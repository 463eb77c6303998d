package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.model.Emission;

/** How a {@link DiscreteChain} moves from one state to the next, and what it then emits, given the last observation or NaN for none. */
public interface PairLaw {
    /** The distribution of an observation, and how likely its state was. */
    record Move(double logOdds, double mean, double sd) {}

    /** {@code logOdds} is added to the logarithm of the transition's own probability. */
    Move move(int from, int to, double previous);

    /** How many more columns of the state its {@link #emission} reads. */
    default int ownColumns() {
        return 0;
    }

    /** Sets those columns of one row. */
    default void place(int from, int to, double previous, double[][] states, int row) {}

    /** The noise of an observation, which is normal unless a law says otherwise. */
    default Emission emission() {
        return DiscreteChain.NORMAL;
    }
}
