package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;
import org.jspecify.annotations.Nullable;

/** The move of one cloud towards one observation. */
public interface Proposal {
    /** For each parent, the log-density of the observation given it, or an approximation with no lighter tails. */
    double[] lookAhead();

    /**
     * Draws a child of each of {@code parents}, or of every particle if that is null, and sets {@code logWeights} to
     * transition × likelihood ÷ proposal for each.
     */
    void draw(int @Nullable [] parents, Rng random, double[][] children, double[] logWeights);
}
