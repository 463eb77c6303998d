package dev.undercurrent.filters.internal.model.proposal;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Proposal;
import org.jspecify.annotations.Nullable;

/**
 * Draws from the exact posterior given the parent, so that a child's weight is its parent's predictive density.
 *
 * @param lookAhead the logarithm of that density, for each parent
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record ExactProposal(double[][] posteriors, double[] lookAhead, Scratch scratch, Sampler sampler)
        implements Proposal {
    /** Draws a child for each row of posterior parameters. */
    @FunctionalInterface
    public interface Sampler {
        void draw(double[][] posteriors, Rng random, double[][] children);
    }

    @Override
    public void draw(int @Nullable [] parents, Rng random, double[][] children, double[] logWeights) {
        sampler.draw(scratch.gathered(posteriors, parents), random, children);
        if (parents == null) {
            Kernels.copy(lookAhead, logWeights);
        } else {
            Kernels.gather(lookAhead, parents, logWeights);
        }
    }
}
