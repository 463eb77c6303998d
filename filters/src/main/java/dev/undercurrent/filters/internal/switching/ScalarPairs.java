package dev.undercurrent.filters.internal.switching;

import dev.undercurrent.filters.internal.math.Kernels;

/**
 * The complete step of a CGOMSM whose state and observation are single numbers. With so few operations, going through
 * matrices would take most of the time, so each pair of regimes is a row of plain coefficients.
 */
final class ScalarPairs {
    /** No pair's weight is less, so that every regime has a belief. */
    private static final double LEAST_WEIGHT = 1e-280;

    /** y′ has the mean slope·y + offset, and x′ the mean onX·x + onY·y + onNext·y′ + constant and the variance noise. */
    private record Pair(
            double peak,
            double slope,
            double offset,
            double inverseSd,
            double onX,
            double onY,
            double onNext,
            double constant,
            double noise) {
        double score(double previous, double y) {
            return (y - offset - slope * previous) * inverseSd;
        }
    }

    private final int regimes;
    private final Pair[] pairs;

    ScalarPairs(Cgomsm model) {
        regimes = model.regimes();
        pairs = model.pairs().stream()
                .map(pair -> new Pair(
                        pair.probability()
                                * StrictMath.exp(pair.observation().noise().logPeak()),
                        pair.observation().matrix().get(0),
                        pair.observation().offset().get(0),
                        1 / pair.observation().noise().sd(0),
                        pair.state().matrix().get(0),
                        pair.state().matrix().get(1),
                        pair.state().matrix().get(2),
                        pair.state().offset().get(0),
                        pair.state().noise().matrix().get(0)))
                .toArray(Pair[]::new);
    }

    void scores(double previous, double y, double[] out) {
        for (int at = 0; at < pairs.length; at++) {
            out[at] = pairs[at].score(previous, y);
        }
    }

    /** Sets {@code shares} to the probability of each pair, up to a factor, and returns the observation's log-density. */
    double weigh(Mixture belief, double previous, double y, double[] shares) {
        double total = weighPlainly(belief.weights, previous, y, shares);
        if (total > 1e-100) {
            return Kernels.log(total);
        }
        for (int at = 0; at < pairs.length; at++) {
            double score = pairs[at].score(previous, y);
            shares[at] =
                    StrictMath.log(belief.weights[at / regimes]) + StrictMath.log(pairs[at].peak) - 0.5 * score * score;
        }
        double logTotal = Kernels.normalize(shares, shares);
        Kernels.affine(shares, 1, LEAST_WEIGHT, shares);
        return logTotal;
    }

    /** With no logarithms, which serves unless the observation is far out. */
    private double weighPlainly(double[] weights, double previous, double y, double[] shares) {
        double total = 0;
        for (int at = 0, from = 0, to = 0; at < pairs.length; at++) {
            Pair pair = pairs[at];
            double score = pair.score(previous, y);
            shares[at] = weights[from] * pair.peak * Kernels.exp(-0.5 * score * score) + LEAST_WEIGHT;
            total += shares[at];
            if (++to == regimes) {
                to = 0;
                from++;
            }
        }
        return total;
    }

    /** As {@link Mixture#merge}, with the branches made on the way. {@code spare} is as long as {@code shares}. */
    void update(Mixture belief, double previous, double y, double[] shares, double[] spare) {
        double[] means = belief.means[0];
        double[] variances = belief.variances(0);
        double all = 0;
        for (int to = 0; to < regimes; to++) {
            double total = 0;
            double sum = 0;
            for (int from = 0, at = to; from < regimes; from++, at += regimes) {
                Pair pair = pairs[at];
                spare[at] = pair.onX * means[from] + pair.onY * previous + pair.onNext * y + pair.constant;
                total += shares[at];
                sum += shares[at] * spare[at];
            }
            double scale = 1 / total;
            double mean = sum * scale;
            double variance = 0;
            for (int from = 0, at = to; from < regimes; from++, at += regimes) {
                Pair pair = pairs[at];
                shares[at] *= scale;
                variance += shares[at]
                        * (pair.onX * pair.onX * variances[from]
                                + pair.noise
                                + (spare[at] - mean) * (spare[at] - mean));
            }
            // The old moments are still needed, so the new ones wait in columns that are done with.
            spare[to] = variance;
            belief.means[1][to] = mean;
            belief.weights[to] = total;
            all += total;
        }
        double share = 1 / all;
        for (int to = 0; to < regimes; to++) {
            means[to] = belief.means[1][to];
            variances[to] = spare[to];
            belief.means[1][to] = y;
            belief.weights[to] *= share;
        }
    }
}
