package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;

/**
 * Looks for a cycle of any length in the autocorrelation of a series' changes. It keeps a fixed number of changes between block means.
 * When they are full it looks, and then joins them in pairs, so that each look is for cycles twice as long as the last.
 */
final class CycleSearch {
    private static final int BLOCKS = 128;

    /** A cycle must have come round this many times. */
    private static final int FEWEST_TURNS = 4;

    /** After blocks of this many steps it starts again with single ones. */
    private static final int LONGEST_BLOCK = 128;

    /** How far the autocorrelation at a cycle's length must stand above that within it. Chance gives a standard deviation of about 0.1. */
    private static final double LEAST_PEAK = 0.45;

    /** A shorter lag is the cycle, of which the best lag is a multiple, if its peak is at least this share of that one's. */
    private static final double NEARLY = 0.6;

    private final double[] changes = new double[BLOCKS];
    private int filled;
    private int blockSteps = 1;

    /** The steps that the open block has had, and the sum and number of its values. */
    private double steps;

    private double sum;
    private int count;

    /** The mean of the last block, or NaN. */
    private double last = Double.NaN;

    /** Takes a value that comes some steps after the last. Returns the length in steps of a cycle that it has just found, or else NaN. */
    double learn(double value, double gap) {
        double found = Double.NaN;
        steps += gap;
        if (steps > (double) BLOCKS * blockSteps) {
            restart();
        }
        while (steps > blockSteps - 0.5) {
            steps -= blockSteps;
            closeBlock();
            if (filled == BLOCKS) {
                found = look() * blockSteps;
                coarsen();
            }
        }
        sum += value;
        count++;
        return found;
    }

    private void closeBlock() {
        double mean = count == 0 ? last : sum / count;
        changes[filled++] = Double.isNaN(last) ? 0 : mean - last;
        last = mean;
        sum = 0;
        count = 0;
    }

    private void coarsen() {
        if (blockSteps == LONGEST_BLOCK) {
            restart();
            return;
        }
        // The change between the means of two pairs weighs three changes by a half, one and a half.
        for (int pair = 0; pair < BLOCKS / 2; pair++) {
            changes[pair] = pair == 0 ? 0 : changes[2 * pair] + (changes[2 * pair - 1] + changes[2 * pair + 1]) / 2;
        }
        last -= changes[BLOCKS - 1] / 2;
        filled = BLOCKS / 2;
        blockSteps *= 2;
    }

    void restart() {
        filled = 0;
        blockSteps = 1;
        steps = 0;
        sum = 0;
        count = 0;
        last = Double.NaN;
    }

    /** The length of the cycle in blocks, or NaN if there is none. */
    private double look() {
        double[] correlations = correlations();
        double[] peaks = new double[BLOCKS / FEWEST_TURNS + 1];
        // Noise makes successive changes cancel, so the first lag says nothing of a cycle.
        double within = correlations[2];
        for (int lag = 3; lag < peaks.length; lag++) {
            boolean top = correlations[lag] >= correlations[lag - 1] && correlations[lag] > correlations[lag + 1];
            peaks[lag] = top ? correlations[lag] - Math.max(0, within / (lag - 2)) : 0;
            within += correlations[lag];
        }
        double best = Arrays.stream(peaks).max().orElseThrow();
        for (int lag = 3; best > LEAST_PEAK && lag < peaks.length; lag++) {
            if (peaks[lag] >= NEARLY * best) {
                return refined(correlations, lag);
            }
        }
        return Double.NaN;
    }

    /** At each lag up to three quarters of the blocks. */
    private double[] correlations() {
        double mean = Sums.sum(changes) / BLOCKS;
        double[] correlations = new double[3 * BLOCKS / 4];
        for (int lag = 0; lag < correlations.length; lag++) {
            double products = 0;
            for (int at = lag; at < BLOCKS; at++) {
                products += (changes[at] - mean) * (changes[at - lag] - mean);
            }
            correlations[lag] = products / (BLOCKS - lag);
        }
        Kernels.affine(correlations, 1 / (correlations[0] + Double.MIN_NORMAL), 0, correlations);
        return correlations;
    }

    /** Follows the peak through its multiples, each of which gives the length more exactly. A parabola places a peak between two lags. */
    private static double refined(double[] correlations, int lag) {
        double length = lag;
        for (int turns = 1; length * turns + 3 < correlations.length; turns++) {
            int at = (int) Math.rint(length * turns);
            at += correlations[at + 1] > correlations[at] ? 1 : correlations[at - 1] > correlations[at] ? -1 : 0;
            double bend = 2 * correlations[at] - correlations[at - 1] - correlations[at + 1];
            double shift = bend > 0 ? (correlations[at + 1] - correlations[at - 1]) / (2 * bend) : 0;
            length = (at + Math.max(-0.5, Math.min(shift, 0.5))) / turns;
        }
        return length;
    }

    void write(StateWriter out) {
        out.vector(Arrays.copyOf(changes, filled));
        out.int32(blockSteps);
        out.int32(count);
        out.doubles(new double[] {steps, sum, last});
    }

    void read(StateReader in) {
        double[] stored = StateReader.required(in.vector());
        filled = stored.length;
        System.arraycopy(stored, 0, changes, 0, filled);
        blockSteps = in.int32();
        count = in.int32();
        steps = in.real();
        sum = in.real();
        last = in.real();
    }
}
