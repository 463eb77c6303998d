package dev.undercurrent.filters.internal.model.proposal;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Proposal;
import org.jspecify.annotations.Nullable;

/** Draws from the exact posterior given the parent, so that a child's weight is its parent's predictive density. */
public final class ExactProposal implements Proposal {
    /** Draws a child for each row of posterior parameters. */
    @FunctionalInterface
    public interface Sampler {
        void draw(double[][] posteriors, Rng random, double[][] children);
    }

    private final double[][] posteriors;
    private final double[] logPredictive;
    private final Scratch scratch;
    private final Sampler sampler;

    public ExactProposal(double[][] posteriors, double[] logPredictive, Scratch scratch, Sampler sampler) {
        this.posteriors = posteriors;
        this.logPredictive = logPredictive;
        this.scratch = scratch;
        this.sampler = sampler;
    }

    @Override
    public double[] lookAhead() {
        return logPredictive;
    }

    @Override
    public void draw(int @Nullable [] parents, Rng random, double[][] children, double[] logWeights) {
        sampler.draw(scratch.gathered(posteriors, parents), random, children);
        if (parents == null) {
            Kernels.copy(logPredictive, logWeights);
        } else {
            Kernels.gather(logPredictive, parents, logWeights);
        }
    }
}
