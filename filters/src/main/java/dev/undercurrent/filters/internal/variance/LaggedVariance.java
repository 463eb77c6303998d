package dev.undercurrent.filters.internal.variance;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.particle.Move;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Groups particles by their ancestor some resamplings ago, and sums each group's squared influence. Too short a lag
 * misses dependence and too long a one leaves too few groups; both understate, so the adaptive form takes the lag
 * that gives most, and lets it grow by one at each resampling.
 */
final class LaggedVariance extends MeanVariance {
    private final int size;
    private final int maxLag;
    private final boolean adaptive;

    /** Each component's lag. */
    private final int[] lags;

    /** The ancestors at each of the latest resamplings, newest first. */
    private final List<Ancestors> generations = new ArrayList<>();

    LaggedVariance(int size, int components, int maxLag, boolean adaptive) {
        super(adaptive ? "adaptive-lag" : "fixed-lag " + maxLag);
        this.size = size;
        this.maxLag = maxLag;
        this.adaptive = adaptive;
        lags = new int[components];
    }

    @Override
    void resampled(Move move, int[] parents) {
        int needed = 0;
        for (int c = 0; c < lags.length; c++) {
            lags[c] = Math.min(lags[c] + 1, maxLag);
            needed = Math.max(needed, lags[c]);
        }
        while (generations.size() >= needed) {
            generations.remove(generations.size() - 1).release();
        }
        Ancestors newest = Ancestors.take(size);
        newest.set(parents);
        for (int older = 0; older < generations.size(); older++) {
            generations.get(older).inherit(parents);
        }
        generations.add(0, newest);
    }

    @Override
    double variance(int component, double[] influences, Move move) {
        int longest = lags[component];
        int deepest = 0;
        for (int lag : lags) {
            deepest = Math.max(deepest, lag);
        }
        double best = -1;
        double widened = 0;
        for (int lag = adaptive && move.parents() != null ? 0 : longest; lag <= longest; lag++) {
            try (Scratch scratch = Scratch.open(size)) {
                double[] totals = totals(lag, influences, scratch);
                double variance = Sums.sumOfSquares(totals);
                if (variance > best) {
                    best = variance;
                    lags[component] = lag;
                    widened = adaptive ? widened(variance, totals, scratch) : variance;
                }
            }
        }
        if (deepest == lags[component]) {
            return widened;
        }
        // A slowly forgotten error in one component, such as a slope, shows in the others too, but only at its own long
        // lag.
        try (Scratch scratch = Scratch.open(size)) {
            double[] totals = totals(deepest, influences, scratch);
            return Math.max(widened, widened(Sums.sumOfSquares(totals), totals, scratch));
        }
    }

    private double[] totals(int lag, double[] influences, Scratch scratch) {
        return lag == 0 ? influences : generations.get(lag - 1).totals(influences, scratch);
    }

    /**
     * A variance that rests on a few groups is itself uncertain, as it is after a surprise. So it is widened until ±1.96 standard errors
     * are Student's 95% interval, whose degrees of freedom are the effective number of groups: (Σu²)² / Σu⁴.
     */
    private static double widened(double variance, double[] totals, Scratch scratch) {
        if (!(variance >= Double.MIN_NORMAL)) {
            return variance;
        }
        double[] shares = scratch.zeros();
        Kernels.addSquares(totals, 1 / variance, shares);
        double perDegree = Sums.sumOfSquares(shares);
        // The series for the ratio of Student's quantile to the normal one: formula 26.7.5 of Abramowitz and Stegun.
        double factor = 1 + perDegree * (1.21 + perDegree * (1.44 + perDegree * 1.30));
        return variance * factor * factor;
    }

    @Override
    void writeBody(StateWriter out) {
        Arrays.stream(lags).forEach(out::int32);
        generations.subList(0, Arrays.stream(lags).max().orElseThrow()).forEach(ancestors -> ancestors.write(out));
    }

    @Override
    void readBody(StateReader in) {
        Arrays.setAll(lags, c -> in.int32());
        while (in.hasMore()) {
            Ancestors ancestors = new Ancestors(size);
            ancestors.read(in);
            generations.add(ancestors);
        }
    }

    @Override
    void restart() {
        Arrays.fill(lags, 0);
        generations.forEach(Ancestors::release);
        generations.clear();
    }
}
