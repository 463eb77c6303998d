package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.BitSet;
import java.util.Locale;

/**
 * Independent and semi-independent resampling (Petetin, 2023, section 2.3). Every parent has one trial child at a time.
 * Each new particle is chosen among the trials by weight, and before the next choice {@code refresh} of the trials are
 * drawn again. With all of them refreshed, no two particles are copies.
 */
public final class IndependentSampler implements Sampler {
    private static final int MAX_PARTICLES = 2000;

    private final int refresh;
    private final boolean reweighted;
    private final Rng random = new Rng(0);

    private IndependentSampler(int refresh, boolean reweighted) {
        this.refresh = refresh;
        this.reweighted = reweighted;
    }

    public static ParticleFilterBuilder configure(FilterRequest request) {
        Settings settings = request.filter();
        int particles = settings.integer("particles", 2, MAX_PARTICLES, 100);
        int refresh = settings.integer("refresh", 1, particles, particles);
        boolean reweighted = settings.flag("reweighted", false);
        ParticleFilterBuilder builder = new ParticleFilterBuilder(
                request.model(), particles, () -> new IndependentSampler(refresh, reweighted));
        builder.note(String.format(
                Locale.ROOT,
                "isir draws %,d states a step to keep %,d",
                particles + (particles - 1L) * refresh,
                particles));
        return builder;
    }

    @Override
    public double sample(Move move, Scratch scratch) {
        random.reseed(move.step().seed(), Rng.Purpose.FILTER);
        Cloud next = move.to();
        double[] y = move.step().observation();
        if (y == null) {
            double[] logIncrements = scratch.zeros();
            Transition.discard(move.drawFromTransition(random), logIncrements);
            return next.reweigh(move.from().logWeights(), logIncrements)
                    - move.from().logTotal();
        }
        int size = next.size();
        double[][] trials = scratch.columns(move.conditionals().length);
        double[] logWeights = scratch.column();
        double[] logTotals = scratch.column();
        double[] chosenLogWeights = scratch.column();
        // Each choice's weights, scaled to sum to 1. Only reweighting looks back at them.
        double[][] shares = scratch.columns(reweighted ? size : 1);
        int[] parents = scratch.indices();
        int[] shuffled = scratch.indices();
        Kernels.identity(shuffled);
        for (int i = 0; i < size; i++) {
            redraw(move, y, shuffled, i == 0 ? size : refresh, trials, logWeights);
            double[] row = shares[reweighted ? i : 0];
            logTotals[i] = Elementary.normalize(logWeights, row);
            if (i == 0) {
                move.choseAmong(1 / Sums.sumOfSquares(row));
            }
            parents[i] = Resampling.pick(row, random);
            chosenLogWeights[i] = logWeights[parents[i]];
            for (int c = 0; c < trials.length; c++) {
                next.states()[c][i] = trials[c][parents[i]];
            }
        }
        move.resample(move.from().weights(), parents, scratch);
        double[] finalLogWeights = scratch.zeros();
        if (reweighted) {
            reweigh(shares, logTotals, chosenLogWeights, parents, finalLogWeights);
        }
        next.reweigh(scratch.zeros(), finalLogWeights);
        return Elementary.normalize(logTotals, scratch.column())
                - Elementary.log(size)
                - move.from().logTotal();
    }

    /** Draws the trials of {@code count} parents, chosen at random, again. */
    private void redraw(Move move, double[] y, int[] shuffled, int count, double[][] trials, double[] logWeights) {
        try (Scratch scratch = Scratch.open(count)) {
            int[] chosen = scratch.indices();
            for (int k = 0; k < count; k++) {
                int other = count == shuffled.length ? k : k + random.index(shuffled.length - k);
                chosen[k] = shuffled[other];
                shuffled[other] = shuffled[k];
                shuffled[k] = chosen[k];
            }
            double[][] children = scratch.columns(trials.length);
            double[] likelihoods = scratch.column();
            BitSet impossible =
                    move.transition().drawPossible(scratch.gathered(move.conditionals(), chosen), random, children);
            move.emission().logLikelihood(children, y, likelihoods);
            Transition.discard(impossible, likelihoods);
            for (int k = 0; k < count; k++) {
                logWeights[chosen[k]] = move.from().logWeights()[chosen[k]] + likelihoods[k];
                for (int c = 0; c < trials.length; c++) {
                    trials[c][chosen[k]] = children[c][k];
                }
            }
        }
    }

    /**
     * Equation (2.19). A trial of weight w is chosen with probability w / (w + its rivals' weights), so its importance
     * weight is w over the mean of that, which the rivals in all the choices estimate.
     */
    private static void reweigh(
            double[][] shares, double[] logTotals, double[] chosenLogWeights, int[] parents, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[] totals = scratch.column();
            for (int i = 0; i < out.length; i++) {
                Elementary.exp(logTotals, 1, -chosenLogWeights[i], totals);
                double chance = 0;
                for (int choice = 0; choice < totals.length; choice++) {
                    chance += 1 / (1 + totals[choice] * Math.max(0, 1 - shares[choice][parents[i]]));
                }
                out[i] = chosenLogWeights[i] - Elementary.log(chance);
            }
        }
    }
}
