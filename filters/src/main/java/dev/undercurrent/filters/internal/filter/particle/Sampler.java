package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.math.Scratch;

/** A way of making the next cloud from the last. */
public interface Sampler {
    /** Fills the move's new cloud, and returns the log of the observation's predictive density, if there is one. */
    double sample(Move move, Scratch scratch);
}
