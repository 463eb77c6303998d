package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Guide;
import dev.undercurrent.filters.internal.model.Proposal;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The bootstrap (SIR), guided and auxiliary particle filters, which differ only in what they see of the observation. */
class SequentialSampler implements Sampler {
    private final SamplerSettings sampling;
    private final Rng random = new Rng(0);

    SequentialSampler(SamplerSettings sampling) {
        this.sampling = sampling;
    }

    @Override
    public final double sample(Move move, Scratch scratch) {
        random.reseed(move.step().seed(), Rng.Purpose.FILTER);
        double[] y = move.step().observation();
        Proposal proposal = y == null ? null : propose(move, y, scratch);
        double[] selected = scratch.column();
        double[] logIncrements = scratch.column();
        double logScale = select(move, proposal, selected, scratch);
        moveAndWeigh(move, proposal, noise(random), logIncrements);
        return logScale
                + move.to().reweigh(move.parents() == null ? move.from().logWeights() : selected, logIncrements);
    }

    /** Fills {@code parents} with draws by the weights. */
    void drawParents(Move move, double[] weights, Rng generator, int[] parents) {
        sampling.resampling().draw(weights, generator, parents);
    }

    /** The generator that moves the particles. */
    Rng noise(Rng generator) {
        return generator;
    }

    /** Null if particles are to move by the transition alone, with no look-ahead. */
    private @Nullable Proposal propose(Move move, double[] y, Scratch scratch) {
        Guide guide = sampling.guided() ? move.model().find(Capability.GUIDE).orElse(null) : null;
        Proposal proposal =
                guide == null ? null : guide.propose(move.step(), move.transition(), move.conditionals(), scratch);
        return proposal == null && sampling.lookAhead() && !move.step().first()
                ? new PilotProposal(move, move.emission(), y, random, scratch)
                : proposal;
    }

    /**
     * Resamples if the weights call for it, and then sets {@code logWeights} to the children's before they move.
     * Returns the logarithm of the factor by which the weights will sum to the predictive density.
     */
    private double select(Move move, @Nullable Proposal proposal, double[] logWeights, Scratch scratch) {
        Cloud cloud = move.from();
        if (move.step().first()) {
            return -cloud.logTotal();
        }
        if (proposal != null && sampling.lookAhead()) {
            double[] lookAhead = proposal.lookAhead();
            double[] weights = scratch.column();
            Kernels.mix(1, lookAhead, 1, cloud.logWeights(), weights);
            double logTotal = Elementary.normalize(weights, weights) - cloud.logTotal();
            double effective = 1 / Sums.sumOfSquares(weights);
            if (Double.isFinite(logTotal) && sampling.resamplesAt(effective)) {
                move.choseAmong(effective);
                Kernels.gather(lookAhead, resample(move, weights, scratch), logWeights);
                Kernels.affine(logWeights, -1, 0, logWeights);
                return logTotal - Elementary.log(cloud.size());
            }
        } else if (sampling.resamplesAt(cloud.ess())) {
            resample(move, cloud.weights(), scratch);
            Arrays.fill(logWeights, 0);
            return -Elementary.log(cloud.size());
        }
        return -cloud.logTotal();
    }

    private int[] resample(Move move, double[] weights, Scratch scratch) {
        int[] parents = scratch.indices();
        drawParents(move, weights, random, parents);
        move.resample(weights, parents, scratch);
        return parents;
    }

    private static void moveAndWeigh(Move move, @Nullable Proposal proposal, Rng noise, double[] out) {
        Cloud next = move.to();
        if (proposal != null) {
            proposal.draw(move.parents(), noise, next.states(), out);
            return;
        }
        BitSet impossible = move.drawFromTransition(noise);
        double[] y = move.step().observation();
        if (y == null) {
            Arrays.fill(out, 0);
        } else {
            move.emission().logLikelihood(next.states(), y, out);
        }
        Transition.discard(impossible, out);
    }
}
