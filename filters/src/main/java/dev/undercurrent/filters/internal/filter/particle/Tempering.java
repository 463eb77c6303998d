package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.util.MathArrays;

/**
 * Draws from prediction × likelihood, for a prediction that is a sum of normal distributions and any likelihood.
 *
 * <p>It is an SMC sampler (Del Moral, Doucet and Jasra, 2006). The likelihood's exponent rises from 0 to 1, each time by as much
 * as keeps half of the particles effective, and Metropolis moves spread them out again. One stage covers about one standard
 * deviation, so an observation that is too far for that is reached by a search instead.
 */
final class Tempering {
    private static final int MAX_STAGES = 30;

    /** Each round of the search can widen or narrow the population severalfold, so these cover any distance that a gate lets in. */
    private static final int MAX_ROUNDS = 150;

    /** The search has arrived when a round raises the mean log-density by less than this. */
    private static final double ARRIVED = 0.2;

    /** Sweeps of moves after each selection, and after the last. One more of each comes with every dimension, up to a limit. */
    private static final int SWEEPS = 4;

    private static final int FINAL_SWEEPS = 8;
    private static final int MAX_EXTRA_SWEEPS = 6;

    /** Stands for a likelihood of zero, so that differences and products stay numbers. */
    private static final double IMPOSSIBLE = -1e300;

    /** Halvings of the logarithm of an exponent, which find it to 1% among all that a double can hold. */
    private static final int BISECTIONS = 16;

    private final Model model;
    private final Emission emission;
    private final double[] y;
    private final List<Hypothesis> predicted;

    /** Members of the sum, each as often as its share asks. */
    private final int[] pool;

    private final Rng random;
    private final int size;
    private final int extraSweeps;
    private final double[][] states;
    private Population current;

    /** Each particle as a member of the sum, and as coordinates in which that member is standard normal. */
    private final class Population {
        final int[] members = new int[size];
        final double[][] standard = new double[model.freeComponents()][size];
        final double[] logLikelihoods = new double[size];

        void weigh() {
            Hypothesis.place(model, predicted, members, standard, states);
            emission.logLikelihood(states, y, logLikelihoods);
            Arrays.setAll(logLikelihoods, i -> logLikelihoods[i] > IMPOSSIBLE ? logLikelihoods[i] : IMPOSSIBLE);
        }

        /** The log-density of each particle's coordinates under the target with this exponent, up to a constant. */
        double[] logTargets(double exponent) {
            double[] targets = MathArrays.scale(exponent, logLikelihoods);
            Arrays.stream(standard).forEach(z -> Kernels.addSquares(z, -0.5, targets));
            return targets;
        }

        void take(int particle, Population other, int from) {
            members[particle] = other.members[from];
            logLikelihoods[particle] = other.logLikelihoods[from];
            for (int c = 0; c < standard.length; c++) {
                standard[c][particle] = other.standard[c][from];
            }
        }
    }

    Tempering(Move move, List<Hypothesis> predicted, Rng random) {
        model = move.model();
        emission = move.emission();
        y = move.step().observed();
        this.predicted = predicted;

        this.random = random;
        size = move.to().size();
        extraSweeps = Math.min(model.freeComponents(), MAX_EXTRA_SWEEPS);
        states = new double[model.columns()][size];
        pool = new int[size];
        Resampling.SYSTEMATIC.draw(Hypothesis.weights(predicted), random, pool);
        current = new Population();
    }

    /** Fills {@code out} with equally weighted draws. */
    Rescue.Update run(double[][] out) {
        System.arraycopy(pool, 0, current.members, 0, size);
        Arrays.stream(current.standard).forEach(random::normals);
        current.weigh();
        double logPredictive = 0;
        double left = 1;
        int stages = 0;
        for (; left > 0 && stages < MAX_STAGES; stages++) {
            double rise = largestExponent(current.logLikelihoods, left);
            logPredictive += select(MathArrays.scale(rise, current.logLikelihoods));
            left -= rise;
            spread(1 - left, SWEEPS, false);
        }
        if (left > 0) {
            search();
        }
        spread(1, FINAL_SWEEPS, false);
        Hypothesis.place(model, predicted, current.members, current.standard, out);
        // Weights that leave half of the particles effective have a relative variance of 1.
        return new Rescue.Update(left > 0 ? logPredictiveIfNormal() : logPredictive, (double) stages / size, false);
    }

    /** Keeps the likelier particles and lets them take long strides, until the population stops gaining. */
    private void search() {
        double before = Double.NEGATIVE_INFINITY;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double[] targets = current.logTargets(1);
            double mean = Sums.sum(targets) / size;
            if (mean - before < ARRIVED) {
                return;
            }
            before = mean;
            select(MathArrays.scale(largestExponent(targets, 1), targets));
            spread(1, SWEEPS, true);
        }
    }

    /** The mean log-density of the draws plus their entropy, which is the log of the target's integral if they are normal. */
    private double logPredictiveIfNormal() {
        double[] equal = Kernels.equalWeights(size);
        int dimension = current.standard.length;
        Covariance spread =
                new Covariance(Gaussian.of(current.standard, dimension, equal).covariance());
        double entropy = spread.singular() ? 0 : dimension / 2.0 - spread.logPeak();
        return Sums.dot(equal, current.logTargets(1)) - dimension * Normal.LOG_SQRT_2_PI + entropy;
    }

    /** The largest power, up to {@code most}, to which the weights can be raised with half of the particles still effective. */
    private double largestExponent(double[] logWeights, double most) {
        if (keepsHalf(logWeights, most)) {
            return most;
        }
        double low = -Elementary.EXP_LIMIT;
        double high = Elementary.log(most);
        for (int halving = 0; halving < BISECTIONS; halving++) {
            double middle = (low + high) / 2;
            if (keepsHalf(logWeights, Elementary.exp(middle))) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.min(most, Elementary.exp(high));
    }

    private boolean keepsHalf(double[] logWeights, double exponent) {
        double[] weights = MathArrays.scale(exponent, logWeights);
        Elementary.normalize(weights, weights);
        return Sums.sumOfSquares(weights) * size <= 2;
    }

    /** Resamples by the weights, which are overwritten, and returns the logarithm of their mean. */
    private double select(double[] logWeights) {
        double logTotal = Elementary.normalize(logWeights, logWeights);
        int[] chosen = new int[size];
        Resampling.SYSTEMATIC.draw(logWeights, random, chosen);
        Population selected = new Population();
        for (int i = 0; i < size; i++) {
            selected.take(i, current, chosen[i]);
        }
        current = selected;
        return logTotal - Elementary.log(size);
    }

    /** Sweeps of Metropolis moves that leave the target with this exponent as it is. */
    private void spread(double exponent, int sweeps, boolean longStrides) {
        Population proposed = new Population();
        for (int sweep = 0; sweep < sweeps + extraSweeps; sweep++) {
            propose(proposed, longStrides);
            double[] now = current.logTargets(exponent);
            double[] then = proposed.logTargets(exponent);
            for (int i = 0; i < size; i++) {
                if (Elementary.log(random.uniform()) < then[i] - now[i]) {
                    current.take(i, proposed, i);
                }
            }
        }
    }

    /**
     * Differential evolution (ter Braak, 2006): a particle moves by a multiple of the difference between two others, which suits
     * a target of any scale and shape. The multiple is a random power of two, from 1/8 to 2, or to 16 for long strides. One
     * particle in eight tries another member of the sum instead, drawn by its share.
     */
    private void propose(Population proposed, boolean longStrides) {
        for (int i = 0; i < size; i++) {
            boolean switches = predicted.size() > 1 && random.index(8) == 0;
            proposed.members[i] = switches ? pool[random.index(size)] : current.members[i];
            double multiple = switches ? 0 : (1 << random.index(longStrides ? 8 : 5)) / 8.0;
            int first = random.index(size);
            int second = random.index(size);
            for (int c = 0; c < current.standard.length; c++) {
                double[] z = current.standard[c];
                proposed.standard[c][i] = z[i] + multiple * (z[first] - z[second]);
            }
        }
        proposed.weigh();
    }
}
