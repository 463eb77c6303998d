package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Scratch;
import org.jspecify.annotations.Nullable;

/** A model's way of moving particles with the observation in view. */
public interface Guide {
    /**
     * Plans the move of particles whose transition has the columns {@code law}. The result may hold arrays of
     * {@code scratch}. Null if the guide has nothing to offer for this transition.
     */
    @Nullable
    Proposal propose(Transition transition, double[][] law, double[] y, Scratch scratch);

    /** A guide that draws from the exact posterior given the parent, and so also knows the exact prediction. */
    interface Exact extends Guide {
        /** As {@link Emission#normalScores}, given each row of {@code law} instead of each state. */
        void normalScores(Transition transition, double[][] law, int component, double value, double[] out);
    }
}
