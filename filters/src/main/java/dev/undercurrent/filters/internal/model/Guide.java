package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Scratch;
import org.jspecify.annotations.Nullable;

/** A model's way of moving particles with the observation in view. */
@FunctionalInterface
public interface Guide {
    /**
     * Prepares the move of some particles towards the step's observation. The result may hold arrays of {@code scratch}.
     * It is null if the guide has nothing to offer for this transition.
     */
    @Nullable
    Proposal propose(Step step, Transition transition, double[][] conditionals, Scratch scratch);
}
