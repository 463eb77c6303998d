package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.stream.IntStream;

/**
 * Backward sampling in O(N), by Dau and Chopin's FFBS-MCMC.
 *
 * <p>A smoother needs, for each new particle, old particles that could have led to it: old particle j with probability
 * proportional to weight(j) × transition(j → new). Working out all N of those for each of N particles would cost O(N²).
 * Instead, each new particle runs a short Metropolis chain over the old ones, which needs the ratio of only two of
 * them at a time. The chain starts at the particle's own parent. That is already a draw from the right distribution,
 * so no step has to be thrown away as burn-in.
 */
public final class BackwardChain {
    /**
     * While the effective sample size is at least this share of the particles, their weights are so alike that a
     * candidate can be picked uniformly. Below it, most such candidates would be refused, so they are picked by weight.
     */
    private static final double EVEN_ENOUGH = 0.5;

    private static final int LEVELS = 1 << 14;

    /**
     * A Metropolis step accepts if log(ratio) + E is positive, for an exponential variate E. This table stands in for
     * drawing one for each particle: it holds the exponential distribution's quantiles, and is read from a random
     * place on. The multiplier is the odd number nearest to LEVELS over the golden ratio, which orders the quantiles so
     * that any stretch of the table covers them evenly.
     */
    private static final double[] EXPONENTIALS = IntStream.range(0, LEVELS)
            .mapToDouble(k -> -StrictMath.log((k * 10_125 % LEVELS + 0.5) / LEVELS))
            .toArray();

    private BackwardChain() {}

    /** Whether {@link #pair} applies: the step did not resample, and candidates can be picked uniformly. */
    static boolean canPair(Move move) {
        return move.parents() == null
                && !move.step().first()
                && move.transition().density().exists()
                && move.from().ess() >= EVEN_ENOUGH * move.from().size();
    }

    /**
     * Takes one step of every chain, but gives the probability of moving instead of a random outcome. New particle i has
     * two candidates, its parent i and old particle i + {@code offset}, and by Barker's rule {@code shares} gets the
     * second's part of their two backward probabilities. Averaging over both is less noisy than picking one.
     */
    public static void pair(Move move, int offset, double[] shares) {
        try (Scratch scratch = Scratch.open(shares.length)) {
            double[] candidate = scratch.column();
            double[] parentLogWeights = move.from().logWeights();
            rotated(move, offset, candidate);
            move.transition().logDensity(move.conditionals(), move.to().states(), shares);
            for (int i = 0; i < shares.length; i++) {
                double logOdds = shares[i] + parentLogWeights[i] - candidate[i];
                shares[i] = Math.min(Math.max(logOdds, -Elementary.EXP_LIMIT), Elementary.EXP_LIMIT);
            }
            Elementary.quickExpWithinLimit(shares, shares);
            for (int i = 0; i < shares.length; i++) {
                shares[i] = 1 / (1 + shares[i]);
            }
        }
    }

    /**
     * Sets {@code out}, for each new particle i, to the backward log-probability of old particle i + {@code offset}, up
     * to a constant. With a random offset each particle's candidate is uniform, and all are read by copying an array
     * instead of by N scattered reads.
     */
    private static void rotated(Move move, int offset, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] conditionals = scratch.columns(move.conditionals().length);
            for (int c = 0; c < conditionals.length; c++) {
                Kernels.rotate(move.conditionals()[c], offset, conditionals[c]);
            }
            move.transition().logDensity(conditionals, move.to().states(), out);
            Kernels.rotate(move.from().logWeights(), offset, conditionals[0]);
            Kernels.addScaled(conditionals[0], 1, out);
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
            boolean uniformly = old.ess() >= EVEN_ENOUGH * size;
            move.transition().logDensity(move.parentConditionals(), move.to().states(), current);
            if (!uniformly) {
                Resampling.SYSTEMATIC.draw(old.weights(), random, pool);
            } else if (move.parents() == null) {
                Kernels.addScaled(old.logWeights(), 1, current);
            } else {
                Kernels.addGathered(old.logWeights(), draws[0], 1, current);
            }
            for (int m = 1; m < draws.length; m++) {
                int[] last = draws[m - 1];
                int[] next = draws[m];
                if (uniformly) {
                    int offset = random.index(size);
                    for (int i = 0; i < size; i++) {
                        next[i] = i + offset < size ? i + offset : i + offset - size;
                    }
                    rotated(move, offset, candidate);
                } else {
                    for (int i = 0; i < size; i++) {
                        next[i] = pool[random.index(size)];
                    }
                    double[][] conditionals = scratch.gathered(move.conditionals(), next);
                    move.transition().logDensity(conditionals, move.to().states(), candidate);
                }
                Kernels.rotate(EXPONENTIALS, random.index(LEVELS), margin);
                keepRefused(candidate, current, margin, last, next);
                for (int i = 0; m + 1 < draws.length && i < size; i++) {
                    current[i] = next[i] == last[i] ? current[i] : candidate[i];
                }
            }
        }
    }

    /** Accepts or refuses each candidate. {@code margin} comes in as exponential variates, and a refused candidate in {@code next} gives way to the one in {@code last}. */
    private static void keepRefused(double[] candidate, double[] current, double[] margin, int[] last, int[] next) {
        for (int i = 0; i < margin.length; i++) {
            margin[i] += candidate[i] - current[i];
        }
        for (int i = 0; i < next.length; i++) {
            // The margin's sign bit, spread into a mask, picks one of the two indices. The CPU could not predict an
            // if here. The bits are not read raw, since the sign of a NaN differs between CPUs.
            int stay = (int) (Double.doubleToLongBits(margin[i]) >> 63);
            next[i] ^= (next[i] ^ last[i]) & stay;
        }
    }
}
