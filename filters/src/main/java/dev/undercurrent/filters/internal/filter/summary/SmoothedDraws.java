package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Probe;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Normal;

/**
 * Answers a backtest's probe for a forecast that is made of random draws. Hardly any draw falls into a small range, so each is spread out
 * as a logistic distribution, whose tails are long enough for an outcome beyond all of them.
 */
final class SmoothedDraws {
    /** Silverman's rule gives the kernel 0.9 of the draws' spread over the fifth root of their number. A logistic's scale is √3/π of its spread. */
    private static final double SCALE = 0.9 * Math.sqrt(3) / Math.PI;

    private SmoothedDraws() {}

    /** Replaces the answers in a report whose forecast has been made from these draws of each value. */
    static void probe(double[][] draws, double[] weights, Report report) {
        Probe probe = report.probe;
        for (int c = 0; probe != null && c < report.forecastProbed.length; c++) {
            Marginal marginal = report.forecastObserved[c];
            // A few wild draws widen the standard deviation, and not the interval.
            double spread = Math.min(marginal.sd(), (marginal.upper() - marginal.lower()) / (2 * Normal.Z_95));
            double scale = SCALE * spread * StrictMath.pow(weights.length, -0.2);
            if (scale > 0) {
                report.forecastProbed[c] = probability(draws[c], weights, scale, probe.around(c, marginal.mean()));
            }
        }
    }

    private static double probability(double[] draws, double[] weights, double scale, Probe.Range range) {
        double middle = (range.lower() + range.upper()) / 2;
        double half = (range.upper() - range.lower()) / 2;
        double sum = 0;
        for (int i = 0; i < draws.length; i++) {
            double distance = Math.abs(draws[i] - middle);
            sum += weights[i] * (tail((distance - half) / scale) - tail((distance + half) / scale));
        }
        return sum;
    }

    private static double tail(double z) {
        return 1 / (1 + StrictMath.exp(z));
    }
}
