package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;

/**
 * The Monte Carlo variance of a mean, from the particles' recent ancestry.
 * It groups particles by their ancestor some resamplings ago, and sums each group's squared influence. Too short a lag misses
 * dependence and too long a one leaves too few groups; both understate, so the adaptive form takes the lag that gives most, and
 * lets it grow by one at each resampling.
 */
final class LaggedVariance extends MeanVariance {
    private static final String KINSHIP = " kinship";

    private final String section;
    private final int maxLag;
    private final boolean adaptive;

    /** Each component's lag. */
    private final int[] lags;

    private final Kinship kinship;

    LaggedVariance(int size, int components, int maxLag, boolean adaptive) {
        section = adaptive ? "adaptive-lag" : "fixed-lag " + maxLag;
        this.maxLag = maxLag;
        this.adaptive = adaptive;
        lags = new int[components];
        kinship = new Kinship(size);
    }

    @Override
    void resampled(Move move, int[] parents) {
        for (int c = 0; c < lags.length; c++) {
            lags[c] = Math.min(lags[c] + 1, maxLag);
        }
        kinship.resampled(parents, deepest());
    }

    private int deepest() {
        int deepest = 0;
        for (int lag : lags) {
            deepest = Math.max(deepest, lag);
        }
        return deepest;
    }

    @Override
    void variances(double[][] influences, Move move, double[] out) {
        // A family's total is then the difference of two running totals.
        for (double[] column : influences) {
            Sums.accumulate(column);
        }
        try (Scratch scratch = Scratch.open(move.to().size())) {
            int[] ends = scratch.indices();
            if (adaptive && move.parents() != null) {
                chooseLags(influences, ends, out);
            }
            Arrays.fill(out, 0);
            int deepest = deepest();
            int families = -1;
            for (int lag = 0; lag <= deepest; lag++) {
                boolean merged = false;
                for (int c = 0; c < lags.length; c++) {
                    // A slowly forgotten error in one component, such as a slope, shows in the others too, but only at
                    // its own long lag.
                    if (lags[c] == lag || lag == deepest) {
                        families = merged
                                ? families
                                : families < 0 ? kinship.families(lag, ends) : kinship.merge(lag, ends, families);
                        merged = true;
                        double variance = sumOfSquares(influences[c], ends, families);
                        out[c] = Math.max(
                                out[c], adaptive ? widened(variance, influences[c], ends, families) : variance);
                    }
                }
            }
        }
    }

    /** Gives each component the lag, up to its present one, at which its variance is largest. */
    private void chooseLags(double[][] running, int[] ends, double[] largest) {
        try (Scratch few = Scratch.open(lags.length)) {
            int[] longest = few.indices();
            System.arraycopy(lags, 0, longest, 0, lags.length);
            Arrays.fill(largest, -1);
            int families = kinship.families(0, ends);
            for (int lag = 0, deepest = deepest(); lag <= deepest; lag++) {
                families = kinship.merge(lag, ends, families);
                for (int c = 0; c < lags.length; c++) {
                    double variance = lag <= longest[c] ? sumOfSquares(running[c], ends, families) : -1;
                    if (variance > largest[c]) {
                        largest[c] = variance;
                        lags[c] = lag;
                    }
                }
            }
        }
    }

    private static double sumOfSquares(double[] running, int[] ends, int families) {
        double sum = 0;
        double before = 0;
        for (int k = 0; k < families; k++) {
            double total = running[ends[k]] - before;
            before = running[ends[k]];
            sum += total * total;
        }
        return sum;
    }

    /**
     * A variance that rests on a few groups is itself uncertain, as it is after a surprise. So it is widened until ±1.96 standard errors
     * are Student's 95% interval, whose degrees of freedom are the effective number of groups: (Σu²)² / Σu⁴.
     */
    private static double widened(double variance, double[] running, int[] ends, int families) {
        if (!(variance >= Double.MIN_NORMAL)) {
            return variance;
        }
        double scale = 1 / variance;
        double perDegree = 0;
        double before = 0;
        for (int k = 0; k < families; k++) {
            double total = running[ends[k]] - before;
            before = running[ends[k]];
            double share = total * total * scale;
            perDegree += share * share;
        }
        // The series for the ratio of Student's quantile to the normal one: formula 26.7.5 of Abramowitz and Stegun.
        double factor = 1 + perDegree * (1.21 + perDegree * (1.44 + perDegree * 1.30));
        return variance * factor * factor;
    }

    @Override
    public void write(StateWriter out) {
        out.section(section + KINSHIP, body -> {
            Arrays.stream(lags).forEach(body::int32);
            kinship.write(body);
        });
    }

    @Override
    public void read(StateReader in) {
        StateReader own = in.section(section + KINSHIP);
        StateReader body = own != null ? own : in.section(section);
        if (body != null) {
            Arrays.setAll(lags, c -> body.int32());
            if (own != null) {
                kinship.read(body);
            } else {
                kinship.readAncestors(body);
            }
        }
    }

    @Override
    void restart() {
        Arrays.fill(lags, 0);
        kinship.restart();
    }
}
