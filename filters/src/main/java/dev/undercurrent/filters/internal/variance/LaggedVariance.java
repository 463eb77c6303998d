package dev.undercurrent.filters.internal.variance;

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
        double best = -1;
        for (int lag = adaptive && move.parents() != null ? 0 : longest; lag <= longest; lag++) {
            try (Scratch scratch = Scratch.open(size)) {
                double variance = Sums.sumOfSquares(
                        lag == 0 ? influences : generations.get(lag - 1).totals(influences, scratch));
                if (variance > best) {
                    best = variance;
                    lags[component] = lag;
                }
            }
        }
        return best;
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
}
