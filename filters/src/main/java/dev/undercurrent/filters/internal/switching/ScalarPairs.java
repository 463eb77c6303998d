package dev.undercurrent.filters.internal.switching;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.LinearMap;

/**
 * The complete step of a CGOMSM whose state and observation are single numbers. With so few operations, going through
 * matrices would take most of the time, so each pair of regimes is a row of plain coefficients.
 */
final class ScalarPairs {
    /** No pair's weight is less, so that every regime has a belief. */
    private static final double LEAST_WEIGHT = 1e-280;

    /** Below this total, the least weight would count. */
    private static final double LEAST_TOTAL = 1e-100;

    /** Log-densities are kept in the exponential's own steps, in which a standard score of this size costs one. */
    private static final double UNIT_SCORE = Math.sqrt(2 / Elementary.STEPS_PER_UNIT);

    /** One pair's coefficients, and what the step in hand has made of them. */
    private static final class Branch {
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

        double weight;
        double mean;

        Branch(Cgomsm.Pair pair) {
            LinearMap observation = pair.observation();
            logPeak = Elementary.STEPS_PER_UNIT
                    * (StrictMath.log(pair.probability()) + observation.noise().logPeak());
            scale = 1 / (UNIT_SCORE * observation.noise().sd(0));
            slope = scale * observation.matrix().get(0);
            offset = scale * observation.offset().get(0);
            onX = pair.state().matrix().get(0);
            onY = pair.state().matrix().get(1);
            onNext = pair.state().matrix().get(2);
            constant = pair.state().offset().get(0);
            noise = pair.state().noise().matrix().get(0);
        }

        double distance(double previous, double y) {
            return scale * y - offset - slope * previous;
        }

        double logDensity(double previous, double y) {
            double distance = distance(previous, y);
            return logPeak - distance * distance;
        }
    }

    private final int regimes;

    /** The step from regime i to regime j, at i × regimes + j. */
    private final Branch[] branches;

    /** The same by the regime entered, and then the regime left. */
    private final Branch[][] entering;

    /** The branches that enter each regime, merged. The weights are not yet scaled. */
    private final double[] weights;

    private final double[] means;
    private final double[] variances;

    /** Holds the step in hand, so it is for one thread. */
    ScalarPairs(Cgomsm model) {
        regimes = model.regimes();
        branches = model.pairs().stream().map(Branch::new).toArray(Branch[]::new);
        entering = new Branch[regimes][regimes];
        for (int at = 0; at < branches.length; at++) {
            entering[at % regimes][at / regimes] = branches[at];
        }
        weights = new double[regimes];
        means = new double[regimes];
        variances = new double[regimes];
    }

    /** Takes the belief along every pair, and returns the observation's log-density. */
    double branch(Mixture belief, double previous, double y) {
        double total = branch(belief, previous, y, 0);
        if (total > LEAST_TOTAL) {
            return Elementary.log(total);
        }
        double shift = Double.NEGATIVE_INFINITY;
        for (int at = 0; at < branches.length; at++) {
            double logPrior = Elementary.STEPS_PER_UNIT * StrictMath.log(belief.weights[at / regimes]);
            shift = Math.max(shift, logPrior + branches[at].logDensity(previous, y));
        }
        return shift / Elementary.STEPS_PER_UNIT + Elementary.log(branch(belief, previous, y, shift));
    }

    private double branch(Mixture belief, double previous, double y, double shift) {
        for (Branch branch : branches) {
            branch.weight = Elementary.expOfSteps(branch.logDensity(previous, y) - shift);
        }
        double[] oldWeights = belief.weights;
        double[] oldMeans = belief.means[0];
        double all = 0;
        for (int to = 0; to < regimes; to++) {
            double total = 0;
            double sum = 0;
            for (int from = 0; from < entering[to].length; from++) {
                Branch branch = entering[to][from];
                branch.weight = branch.weight * oldWeights[from] + LEAST_WEIGHT;
                branch.mean =
                        branch.onX * oldMeans[from] + branch.onY * previous + (branch.onNext * y + branch.constant);
                total += branch.weight;
                sum += branch.weight * branch.mean;
            }
            weights[to] = total;
            means[to] = sum / total;
            all += total;
        }
        return all;
    }

    /** As {@link Mixture#merge}, for the belief that has just branched. */
    void merge(Mixture belief, double y) {
        double[] oldVariances = belief.variances(0);
        double all = 0;
        for (int to = 0; to < regimes; to++) {
            double mean = means[to];
            double squares = 0;
            for (int from = 0; from < entering[to].length; from++) {
                Branch branch = entering[to][from];
                double within = branch.onX * branch.onX * oldVariances[from] + branch.noise;
                squares += branch.weight * (within + (branch.mean - mean) * (branch.mean - mean));
            }
            variances[to] = squares / weights[to];
            all += weights[to];
        }
        double share = 1 / all;
        for (int to = 0; to < regimes; to++) {
            belief.weights[to] = weights[to] * share;
            belief.means[0][to] = means[to];
            belief.means[1][to] = y;
            oldVariances[to] = variances[to];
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
            out[at] = branches[at].weight / weights[at % regimes];
        }
    }
}
