package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.stream.IntStream;

/**
 * For each new particle, a Metropolis chain over the old ones whose stationary law is the backward kernel (Dau and
 * Chopin's FFBS-MCMC). The true parent is already such a draw, so the chain needs no burn-in.
 */
public final class MetropolisChain {
    /** From this share of effective particles on, proposing evenly is about as good as proposing by weight. */
    private static final double EVEN_ENOUGH = 0.5;

    private static final int LEVELS = 1 << 14;

    /** Exponential variates, one for each of equally likely levels, in an order in which any stretch covers them evenly. */
    private static final double[] EXPONENTIALS = IntStream.range(0, LEVELS)
            .mapToDouble(k -> -StrictMath.log((k * 10_125 % LEVELS + 0.5) / LEVELS))
            .toArray();

    private MetropolisChain() {}

    /** Whether each particle is its own parent, and the old ones are even enough to be proposed alike. */
    static boolean canPair(Move move) {
        return move.parents() == null
                && !move.step().first()
                && move.transition().hasDensity()
                && move.from().ess() >= EVEN_ENOUGH * move.from().size();
    }

    /**
     * One step of the chain by Barker's rule, as its probability in place of its outcome: {@code shares} gets each particle's
     * chance of moving to the old one {@code offset} places on. An average by these is less noisy, and needs no random read.
     */
    public static void pair(Move move, int offset, double[] shares) {
        try (Scratch scratch = Scratch.open(shares.length)) {
            double[] candidate = scratch.column();
            double[] own = move.from().logWeights();
            rotated(move, offset, candidate);
            move.transition().logDensity(move.law(), move.to().states(), shares);
            for (int i = 0; i < shares.length; i++) {
                double logOdds = shares[i] + own[i] - candidate[i];
                shares[i] = Math.min(Math.max(logOdds, -Elementary.EXP_LIMIT), Elementary.EXP_LIMIT);
            }
            Elementary.quickExpWithinLimit(shares, shares);
            for (int i = 0; i < shares.length; i++) {
                shares[i] = 1 / (1 + shares[i]);
            }
        }
    }

    /**
     * The backward log-probability, up to a constant, of the old particle some places on from each new one. One random
     * rotation gives every particle a uniform proposal, by copies in place of random reads.
     */
    private static void rotated(Move move, int offset, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] law = scratch.columns(move.law().length);
            for (int c = 0; c < law.length; c++) {
                Kernels.rotate(move.law()[c], offset, law[c]);
            }
            move.transition().logDensity(law, move.to().states(), out);
            Kernels.rotate(move.from().logWeights(), offset, law[0]);
            Kernels.addScaled(law[0], 1, out);
        }
    }

    /** Fills each of {@code draws} after the first with one more step of the chain. */
    static void extend(Move move, Rng random, int[][] draws) {
        Cloud old = move.from();
        int size = old.size();
        try (Scratch scratch = Scratch.open(size)) {
            double[] current = scratch.column();
            double[] candidate = scratch.column();
            double[] margin = scratch.column();
            int[] pool = scratch.indices();
            boolean even = old.ess() >= EVEN_ENOUGH * size;
            move.transition().logDensity(move.parentLaw(), move.to().states(), current);
            if (!even) {
                Resampling.SYSTEMATIC.draw(old.weights(), random, pool);
            } else if (move.parents() == null) {
                Kernels.addScaled(old.logWeights(), 1, current);
            } else {
                Kernels.addGathered(old.logWeights(), draws[0], 1, current);
            }
            for (int m = 1; m < draws.length; m++) {
                int[] last = draws[m - 1];
                int[] next = draws[m];
                if (even) {
                    int offset = random.index(size);
                    for (int i = 0; i < size; i++) {
                        next[i] = i + offset < size ? i + offset : i + offset - size;
                    }
                    rotated(move, offset, candidate);
                } else {
                    for (int i = 0; i < size; i++) {
                        next[i] = pool[random.index(size)];
                    }
                    move.transition()
                            .logDensity(
                                    scratch.gathered(move.law(), next),
                                    move.to().states(),
                                    candidate);
                }
                Kernels.rotate(EXPONENTIALS, random.index(LEVELS), margin);
                keepRefused(candidate, current, margin, last, next);
                for (int i = 0; m + 1 < draws.length && i < size; i++) {
                    current[i] = next[i] == last[i] ? current[i] : candidate[i];
                }
            }
        }
    }

    /** A proposal stands if its log-density is within the margin of the current one. */
    private static void keepRefused(double[] candidate, double[] current, double[] margin, int[] last, int[] next) {
        for (int i = 0; i < margin.length; i++) {
            margin[i] += candidate[i] - current[i];
        }
        for (int i = 0; i < next.length; i++) {
            // All ones to stay and all zeros to move: a branch here would be a coin toss. A NaN's sign varies by CPU.
            int stay = (int) (Double.doubleToLongBits(margin[i]) >> 63);
            next[i] ^= (next[i] ^ last[i]) & stay;
        }
    }
}
