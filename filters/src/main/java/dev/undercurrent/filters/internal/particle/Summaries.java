package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Model;
import java.util.OptionalDouble;

/** Means, standard deviations and quantiles of weighted particles, in O(N). */
public final class Summaries {
    /** With fewer effective points than this, a belief is one point and says nothing about its own error. */
    public static final double COLLAPSED_ESS = 2;

    private static final int BINS = 64;

    /** By Cantelli's inequality, both quantiles lie within √39 standard deviations of the mean. */
    private static final double REACH = 6.3;

    private Summaries() {}

    /** The marginals of the first columns. Without {@code intervals} their bounds are NaN. */
    public static Marginal[] marginals(double[][] states, int components, double[] weights, boolean intervals) {
        Marginal[] marginals = new Marginal[components];
        for (int c = 0; c < components; c++) {
            marginals[c] = marginal(states[c], weights, intervals);
        }
        return marginals;
    }

    private static Marginal marginal(double[] x, double[] weights, boolean interval) {
        try (Scratch scratch = Scratch.open(x.length);
                Scratch small = Scratch.open(BINS)) {
            // Measured from one of the particles, a level of 1e9 loses none of its last digits in the sum.
            double[] deviations = scratch.column();
            Kernels.affine(x, 1, -x[0], deviations);
            double mean = x[0] + Kernels.dot(weights, deviations);
            Kernels.affine(x, 1, -mean, deviations);
            double[] weighted = scratch.column();
            Kernels.multiply(weights, deviations, weighted);
            double sd = Math.sqrt(Kernels.dot(weighted, deviations));
            if (!interval || !Double.isFinite(1 / sd + sd)) {
                double bound = interval ? mean : Double.NaN;
                return new Marginal(mean, sd, bound, bound, OptionalDouble.empty());
            }

            Kernels.affine(deviations, BINS / (2 * REACH * sd), BINS / 2.0, deviations);
            Kernels.clamp(deviations, 0, BINS - 1);
            int[] bins = scratch.indices();
            double[] histogram = small.zeros();
            for (int i = 0; i < bins.length; i++) {
                bins[i] = (int) deviations[i];
                histogram[bins[i]] += weights[i];
            }
            double lower = quantile(x, weights, bins, histogram, 0.025);
            return new Marginal(mean, sd, lower, quantile(x, weights, bins, histogram, 0.975), OptionalDouble.empty());
        }
    }

    /** The histogram tells which bin holds the quantile, and only that bin's particles are searched. */
    private static double quantile(double[] x, double[] weights, int[] bins, double[] histogram, double level) {
        int bin = 0;
        double rest = level;
        while (histogram[bin] < rest && bin < BINS - 1) {
            rest -= histogram[bin++];
        }
        try (Scratch scratch = Scratch.open(x.length)) {
            int[] members = scratch.indices();
            int count = 0;
            for (int i = 0; i < bins.length; i++) {
                if (bins[i] == bin) {
                    members[count++] = i;
                }
            }
            return count == 0 ? Double.NaN : select(x, weights, members, count, rest);
        }
    }

    /** Quickselect: the smallest value among the members with at least {@code weight} at or below it. */
    private static double select(double[] x, double[] weights, int[] members, int count, double weight) {
        int left = count;
        double rest = weight;
        while (true) {
            double pivot = x[members[left / 2]];
            double below = 0;
            double equal = 0;
            for (int k = 0; k < left; k++) {
                below += x[members[k]] < pivot ? weights[members[k]] : 0;
                equal += x[members[k]] == pivot ? weights[members[k]] : 0;
            }
            boolean lower = rest <= below;
            if (!lower && rest <= below + equal) {
                return pivot;
            }
            rest -= lower ? 0 : below + equal;
            int kept = 0;
            for (int k = 0; k < left; k++) {
                if (lower ? x[members[k]] < pivot : x[members[k]] > pivot) {
                    members[kept++] = members[k];
                }
            }
            if (kept == 0) {
                return pivot;
            }
            left = kept;
        }
    }

    /** The total weight of each of the whole numbers that {@code labels} holds. */
    public static double[] shares(double[] labels, int count, double[] weights) {
        double[] shares = new double[count];
        for (int i = 0; i < labels.length; i++) {
            shares[(int) labels[i]] += weights[i];
        }
        Kernels.clamp(shares, 0, 1);
        return shares;
    }

    /** Sets {@code out} to each particle's weight times its distance from the mean: its share of the mean's error. */
    public static void influences(double[] x, double mean, double[] weights, double[] out) {
        Kernels.affine(x, 1, -mean, out);
        Kernels.multiply(weights, out, out);
    }

    /** A copy of probabilities in which rounding has left none above 1. */
    public static double[] probabilities(double[] weights) {
        double[] probabilities = weights.clone();
        Kernels.clamp(probabilities, 0, 1);
        return probabilities;
    }

    /** The state and the regimes of a model's weighted states. */
    public static void describe(Model model, double[][] states, double[] weights, Report report) {
        report.state = marginals(states, model.components().size(), weights, report.full);
        if (model.regimes() > 0) {
            report.regimes = shares(states[states.length - 1], model.regimes(), weights);
        }
    }
}
