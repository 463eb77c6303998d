package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.LinearMap;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The step of a CGOMSM whose state x and observation y are single numbers, when neither y nor the one before is missing.
 *
 * <p>The belief is a weight, a mean and a variance of x for each regime. A step follows every pair of an old and a new
 * regime, which is a <em>branch</em>. It weighs each branch by how well that predicts y, and then merges the branches
 * that enter the same regime into one mean and variance. {@link Branching} does the same with matrices, whose overhead
 * would take most of the time here.
 */
final class ScalarPairs {
    /** Added to each branch's weight, so that a regime's mean and variance never come from 0 ÷ 0. */
    private static final double LEAST_WEIGHT = 1e-280;

    /** If all weights sum to less than this, they are near underflow, and are computed again relative to the largest. */
    private static final double LEAST_TOTAL = 1e-100;

    /** A variance is a mean square less a squared mean. If the latter is this many times the result, three digits are lost, and the sums are taken again about the new mean. */
    private static final double MAX_CANCELLATION = 1000;

    /** Log-densities are stored times STEPS_PER_UNIT, the scale that exp works in. So z²/2 becomes (z / UNIT_SCORE)². */
    private static final double UNIT_SCORE = Math.sqrt(2 / Elementary.STEPS_PER_UNIT);

    /** One regime during a step: its belief before the step, and its belief after it. */
    private static final class Regime {
        /** The branches that enter it, as a linked list. For so few items that is quicker than a loop over an array. */
        @Nullable
        Branch entering;

        double oldWeight;
        double oldMean;
        double oldVariance;

        /** The least variance that any of those branches gives, which bounds the regime's own where tiny weights underflow. */
        double leastVariance = Double.POSITIVE_INFINITY;

        /** Before all regimes' weights are scaled to sum to 1. */
        double weight;

        double mean;
        double variance;

        /** Sets the new belief from the branches' weighted sums about {@code centre}, and returns the new mean's distance from that. */
        double mergeAbout(double previous, double y, double centre) {
            double total = 0;
            double sum = 0;
            double squares = 0;
            for (Branch branch = entering; branch != null; branch = branch.next) {
                double share = branch.weight();
                double gap = (branch.onX * branch.from.oldMean + branch.onY * previous)
                        + (branch.onNext * y + (branch.constant - centre));
                total += share;
                sum += share * gap;
                squares += share * (branch.kept * branch.from.oldVariance + branch.noise + gap * gap);
            }
            double moved = sum / total;
            double spread = squares / total - moved * moved;
            weight = total;
            mean = centre + moved;
            variance = spread < leastVariance ? leastVariance : spread;
            return moved;
        }
    }

    /** One pair of regimes: its fixed coefficients, and its density during a step. */
    private static final class Branch {
        final Regime from;

        /** Another branch into the same regime. */
        final @Nullable Branch next;
        /** The pair's probability times the density of y′ at its mean, as a logarithm. */
        final double logPeak;

        /** The standard score of the new observation y′, over UNIT_SCORE, is scale·y′ − slope·y − offset. */
        final double scale;

        final double slope;
        final double offset;

        /** x′ has the mean onX·x + onY·y + onNext·y′ + constant, and the variance noise. */
        final double onX;

        final double onY;
        final double onNext;
        final double constant;
        final double noise;

        /** The share of x's variance that x′ keeps. */
        final double kept;

        double density;

        Branch(Cgomsm.Pair pair, Regime from, Regime to) {
            this.from = from;
            next = to.entering;
            to.entering = this;
            LinearMap observation = pair.observation();
            logPeak = Elementary.STEPS_PER_UNIT
                    * (StrictMath.log(pair.probability()) + observation.noise().logPeak());
            scale = 1 / (UNIT_SCORE * observation.noise().sd(0));
            slope = scale * observation.matrix().get(0);
            offset = scale * observation.offset().get(0);
            onX = pair.state().matrix().get(0);
            kept = onX * onX;
            onY = pair.state().matrix().get(1);
            onNext = pair.state().matrix().get(2);
            constant = pair.state().offset().get(0);
            noise = pair.state().noise().matrix().get(0);
            to.leastVariance = Math.min(to.leastVariance, Math.max(0, noise));
        }

        double weight() {
            return density * from.oldWeight + LEAST_WEIGHT;
        }

        double scaledScore(double previous, double y) {
            return scale * y - offset - slope * previous;
        }

        double logDensity(double previous, double y) {
            double scaledScore = scaledScore(previous, y);
            return logPeak - scaledScore * scaledScore;
        }
    }

    private final Regime[] regimes;

    /** The step from regime i to regime j, at i × regimes + j. */
    private final Branch[] branches;

    /** Makes the regimes' weights sum to 1. */
    private double scale;

    /** It holds the working values of a step, so each thread needs its own. */
    ScalarPairs(Cgomsm model) {
        int count = model.regimes();
        regimes = Stream.generate(Regime::new).limit(count).toArray(Regime[]::new);
        branches = new Branch[count * count];
        Arrays.setAll(branches, at -> new Branch(model.pairs().get(at), regimes[at / count], regimes[at % count]));
    }

    /** Takes the belief along every pair, and returns the observation's log-density. */
    double branch(Mixture belief, double previous, double y) {
        for (int k = 0; k < regimes.length; k++) {
            regimes[k].oldWeight = belief.weights[k];
            regimes[k].oldMean = belief.means[0][k];
            regimes[k].oldVariance = belief.variances(0)[k];
        }
        double total = weigh(previous, y, 0);
        if (total > LEAST_TOTAL) {
            return Elementary.log(total);
        }
        double shift = Double.NEGATIVE_INFINITY;
        for (Branch branch : branches) {
            double logPrior = Elementary.STEPS_PER_UNIT * StrictMath.log(branch.from.oldWeight);
            shift = Math.max(shift, logPrior + branch.logDensity(previous, y));
        }
        return shift / Elementary.STEPS_PER_UNIT + Elementary.log(weigh(previous, y, shift));
    }

    private double weigh(double previous, double y, double shift) {
        for (Branch branch : branches) {
            branch.density = Elementary.expOfSteps(branch.logDensity(previous, y) - shift);
        }
        double all = 0;
        for (Regime regime : regimes) {
            double moved = regime.mergeAbout(previous, y, regime.oldMean);
            if (moved * moved > MAX_CANCELLATION * regime.variance) {
                regime.mergeAbout(previous, y, regime.mean);
            }
            all += regime.weight;
        }
        scale = 1 / all;
        return all;
    }

    /** As {@link Mixture#merge}, for the belief that has just branched. */
    void merge(Mixture belief, double y) {
        for (int k = 0; k < regimes.length; k++) {
            Regime regime = regimes[k];
            belief.weights[k] = regime.weight * scale;
            belief.means[0][k] = regime.mean;
            belief.means[1][k] = y;
            belief.variances(0)[k] = regime.variance;
        }
    }

    /** Sets {@code out} to how many standard deviations the observation is above each pair's mean. */
    void scores(double previous, double y, double[] out) {
        for (int at = 0; at < branches.length; at++) {
            out[at] = UNIT_SCORE * branches[at].scaledScore(previous, y);
        }
    }

    /** Sets {@code out}, at i × regimes + j, to the probability of having left regime i, given j now. */
    void backward(double[] out) {
        for (int at = 0; at < branches.length; at++) {
            out[at] = branches[at].weight() / regimes[at % regimes.length].weight;
        }
    }
}
