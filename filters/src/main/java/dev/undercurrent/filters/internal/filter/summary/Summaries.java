package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Means, standard deviations and quantiles of weighted particles, in O(N). */
public final class Summaries {
    /** With fewer effective points than this, a belief is one point and says nothing about its own error. */
    public static final double COLLAPSED_ESS = 2;

    private static final int BINS = 256;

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

    /** The marginal of each named coordinate of some points, whose weights sum to 1. */
    public static Map<String, Marginal> byName(List<String> names, List<double[]> points, double[] weights) {
        double[][] columns = Matrices.columnsOf(points);
        Map<String, Marginal> named = new LinkedHashMap<>();
        for (int c = 0; c < names.size(); c++) {
            named.put(names.get(c), marginal(columns[c], weights, true));
        }
        return named;
    }

    private static Marginal marginal(double[] x, double[] weights, boolean interval) {
        // Measured from one of the particles, a level of 1e9 loses none of its last digits in the sum.
        double mean = x[0] + Sums.firstMoment(weights, x, x[0]);
        double sd = Math.sqrt(Sums.secondMoment(weights, x, mean));
        if (!interval || !Double.isFinite(1 / sd + sd)) {
            double bound = interval ? mean : Double.NaN;
            return Report.marginal(mean, sd, bound, bound);
        }
        try (Scratch scratch = Scratch.open(x.length)) {
            return withInterval(x, weights, mean, sd, scratch);
        }
    }

    /** A histogram tells which bin holds each quantile, and only that bin's particles are searched. */
    private static Marginal withInterval(double[] x, double[] weights, double mean, double sd, Scratch scratch) {
        double[] places = scratch.column();
        double scale = BINS / (2 * REACH * sd);
        for (int i = 0; i < places.length; i++) {
            double place = (x[i] - mean) * scale + (Elementary.ROUNDER + BINS / 2.0);
            places[i] = Math.min(Math.max(place, Elementary.ROUNDER), Elementary.ROUNDER + (BINS - 1));
        }
        try (Scratch small = Scratch.open(BINS)) {
            // Each bin's particles are chained, from its last one back.
            double[] histogram = small.zeros();
            int[] last = small.indices();
            int[] earlier = scratch.indices();
            Arrays.fill(last, -1);
            for (int i = 0; i < places.length; i++) {
                int bin = (int) Double.doubleToRawLongBits(places[i]) & (BINS - 1);
                histogram[bin] += weights[i];
                earlier[i] = last[bin];
                last[bin] = i;
            }
            int[] members = scratch.indices();
            double lower = quantile(x, weights, histogram, last, earlier, members, 0.025);
            return Report.marginal(mean, sd, lower, quantile(x, weights, histogram, last, earlier, members, 0.975));
        }
    }

    private static double quantile(
            double[] x, double[] weights, double[] histogram, int[] last, int[] earlier, int[] members, double level) {
        int bin = 0;
        double rest = level;
        while (histogram[bin] < rest && bin < BINS - 1) {
            rest -= histogram[bin++];
        }
        int count = 0;
        for (int i = last[bin]; i >= 0; i = earlier[i]) {
            members[count++] = i;
        }
        return count == 0 ? Double.NaN : select(x, weights, members, count, rest);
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

    /** A copy of probabilities in which rounding has left none above 1. */
    public static double[] probabilities(double[] weights) {
        double[] probabilities = new double[weights.length];
        for (int k = 0; k < weights.length; k++) {
            probabilities[k] = weights[k] > 1 ? 1 : weights[k] < 0 ? 0 : weights[k];
        }
        return probabilities;
    }

    /** The state and the regimes of a model's weighted states. */
    public static void describe(Model model, double[][] states, double[] weights, Report report) {
        report.state = marginals(states, model.components().size(), weights, report.detail.intervals());
        if (model.regimes() > 0) {
            report.regimes = shares(states[states.length - 1], model.regimes(), weights);
        }
    }
}
