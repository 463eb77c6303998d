package dev.undercurrent.filters.internal.builtin;

/** How a {@link DiscreteChain} moves from one state to the next, and what it then emits, given the last observation or NaN for none. */
public interface PairLaw {
    /** The distribution of an observation, and how likely its state was. */
    record Move(double logOdds, double mean, double sd) {}

    /** {@code logOdds} is added to the logarithm of the transition's own probability. */
    Move move(int from, int to, double previous);
}
