package dev.undercurrent.filters.internal.filter.joint;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Symmetric;
import java.util.Arrays;

/** The mean and the covariance of some values, which forget slowly. Until their memory is full, all ticks count alike. */
final class Moments {
    final double[] mean;
    private final Symmetric covariance;
    private final double leastWeight;
    private final double[] deviation;
    private long count;

    /** {@code leastWeight} is that of a new tick once the memory is full. */
    Moments(int size, double leastWeight) {
        this.leastWeight = leastWeight;
        mean = new double[size];
        covariance = new Symmetric(size);
        deviation = new double[size];
    }

    long count() {
        return count;
    }

    /** The number of ticks that it now rests on, as if they counted alike. */
    double effectiveCount() {
        return Math.min((double) count, 2 / leastWeight);
    }

    double covariance(int row, int column) {
        return covariance.entries()[Symmetric.start(Math.max(row, column)) + Math.min(row, column)];
    }

    /**
     * Takes a tick. A value that was missing has been filled in, and {@code doubts} has the variance of each such guess, as in the EM algorithm.
     * The tick's distance from the mean is multiplied by {@code shrink}.
     */
    void add(double[] values, double[] doubts, double shrink) {
        count++;
        double weight = Math.max(leastWeight, 1 / (double) count);
        double[] entries = covariance.entries();
        for (int i = 0; i < mean.length; i++) {
            deviation[i] = shrink * (values[i] - mean[i]);
            mean[i] += weight * deviation[i];
        }
        Kernels.affine(entries, 1 - weight, 0, entries);
        covariance.addOuter(weight * (1 - weight), deviation);
        for (int i = 0; i < mean.length; i++) {
            entries[Symmetric.start(i) + i] += weight * doubts[i];
        }
    }

    /** Moves the mean. With {@code mayReturn}, the move also counts as variation, as if the values spent half their time on each side of it. */
    void moveTo(double[] values, boolean mayReturn) {
        Arrays.setAll(deviation, i -> values[i] - mean[i]);
        if (mayReturn) {
            covariance.addOuter(0.25, deviation);
        }
        Kernels.copy(values, mean);
    }

    void forget() {
        count = 0;
        Arrays.fill(mean, 0);
        Arrays.fill(covariance.entries(), 0);
    }

    void write(StateWriter out) {
        out.int64(count);
        out.doubles(mean);
        out.doubles(covariance.entries());
    }

    void read(StateReader in) {
        count = in.int64();
        in.doubles(mean);
        in.doubles(covariance.entries());
    }
}
