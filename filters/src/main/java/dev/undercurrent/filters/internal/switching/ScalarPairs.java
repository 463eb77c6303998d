package dev.undercurrent.filters.internal.switching;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.LinearMap;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The complete step of a CGOMSM whose state and observation are single numbers. With so few operations, going through
 * matrices would take most of the time, so each pair of regimes is a row of plain coefficients.
 */
final class ScalarPairs {
    /** No pair's weight is less, so that every regime has a belief. */
    private static final double LEAST_WEIGHT = 1e-280;

    /** Below this total, the least weight would count. */
    private static final double LEAST_TOTAL = 1e-100;

    /** A variance that is this much less than the square subtracted to get it has lost three digits, and is taken again. */
    private static final double MAX_CANCELLATION = 1000;

    /** Log-densities are kept in the exponential's own steps, in which a standard score of this size costs one. */
    private static final double UNIT_SCORE = Math.sqrt(2 / Elementary.STEPS_PER_UNIT);

    /** One regime in the step in hand: the belief that leaves it, and the merger of the branches that enter it. */
    private static final class Regime {
        /** The first of those branches. A walk down a chain starts sooner than a counted loop, and these are short. */
        @Nullable
        Branch entering;

        double oldWeight;
        double oldMean;
        double oldVariance;

        /** Not yet scaled. */
        double weight;

        double mean;
        double variance;

        /** Merges the branches in one pass, by their moments about a point, and returns how far from it their mean is. */
        double gather(double previous, double y, double centre) {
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
            variance = spread < 0 ? 0 : spread;
            return moved;
        }
    }

    /** One pair's coefficients, and what the step in hand has made of them. */
    private static final class Branch {
        final Regime from;

        /** Another branch into the same regime. */
        final @Nullable Branch next;
        /** The pair's probability times the density of y′ at its mean, as a logarithm. */
        final double logPeak;

        /** y′ is scale·y′ − slope·y − offset unit scores above its mean. */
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
        }

        double weight() {
            return density * from.oldWeight + LEAST_WEIGHT;
        }

        double distance(double previous, double y) {
            return scale * y - offset - slope * previous;
        }

        double logDensity(double previous, double y) {
            double distance = distance(previous, y);
            return logPeak - distance * distance;
        }
    }

    private final Regime[] regimes;

    /** The step from regime i to regime j, at i × regimes + j. */
    private final Branch[] branches;

    /** Makes the regimes' weights sum to 1. */
    private double scale;

    /** Holds the step in hand, so it is for one thread. */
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
            double moved = regime.gather(previous, y, regime.oldMean);
            if (moved * moved > MAX_CANCELLATION * regime.variance) {
                regime.gather(previous, y, regime.mean);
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
            out[at] = UNIT_SCORE * branches[at].distance(previous, y);
        }
    }

    /** Sets {@code out}, at i × regimes + j, to the probability of having left regime i, given j now. */
    void backward(double[] out) {
        for (int at = 0; at < branches.length; at++) {
            out[at] = branches[at].weight() / regimes[at % regimes.length].weight;
        }
    }
}
