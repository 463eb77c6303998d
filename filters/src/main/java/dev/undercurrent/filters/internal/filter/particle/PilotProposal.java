package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Proposal;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A look-ahead for any model: each parent is judged by the likelihoods of two trial children, which are then thrown
 * away. Real children move by the transition.
 *
 * <p>The trials are noisy, so their verdict is shrunk towards the average by as much as the two disagree. Where the
 * parent hardly matters this is the bootstrap filter, and no child ever weighs more than ten times what it would there.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
record PilotProposal(Move move, Emission emission, double[] y, Rng random, Scratch scratch) implements Proposal {
    private static final double MAX_TRUST = 0.9;

    @Override
    public double[] lookAhead() {
        double[] first = trial();
        double[] second = trial();
        double max = Math.max(Kernels.max(first), Kernels.max(second));
        Elementary.exp(first, 1, -max, first);
        Elementary.exp(second, 1, -max, second);

        double[] weights = move.from().weights();
        double[] both = scratch.column();
        Kernels.multiply(first, second, both);
        double product = Sums.dot(weights, both);
        Kernels.addScaled(second, 1, first);
        Kernels.affine(first, 0.5, 0, first);
        Kernels.multiply(first, first, both);
        double mean = Sums.dot(weights, first);
        // The share of the trials' variance that is the parent's own, which is their covariance.
        double signal = (product - mean * mean) / (Sums.dot(weights, both) - mean * mean);
        double trust = signal > 0 ? Math.min(signal, MAX_TRUST) : 0;

        Kernels.affine(first, trust, (1 - trust) * mean, first);
        Elementary.log(first);
        return first;
    }

    private double[] trial() {
        double[][] children = scratch.columns(move.conditionals().length);
        double[] logLikelihood = scratch.column();
        move.transition().draw(move.conditionals(), random, children);
        emission.logLikelihood(children, y, logLikelihood);
        return logLikelihood;
    }

    @Override
    public void draw(int @Nullable [] parents, Rng childRandom, double[][] children, double[] logWeights) {
        BitSet impossible = move.transition().drawPossible(move.parentConditionals(), childRandom, children);
        emission.logLikelihood(children, y, logWeights);
        Transition.discard(impossible, logWeights);
    }
}
