package dev.undercurrent.filters.internal.fit.backtest.incidents;

import java.util.Arrays;

/** The latest values of a series, also kept in ascending order, from which a new value's robust z-score is taken. */
final class RollingWindow {
    /** The standard deviation of a normal distribution over its median absolute deviation. */
    private static final double SD_PER_MEDIAN_DEVIATION = 1.4826;

    /** The same over its mean absolute deviation, which is the root of π/2. */
    private static final double SD_PER_MEAN_DEVIATION = 1.2533;

    private final double[] byAge;
    private final double[] sorted;
    private int size;
    private int oldest;

    RollingWindow(int length) {
        byAge = new double[length];
        sorted = new double[length];
    }

    int size() {
        return size;
    }

    /** Takes a finite value, which replaces the oldest once the window is full. */
    void add(double value) {
        if (size == sorted.length) {
            int place = Arrays.binarySearch(sorted, byAge[oldest]);
            System.arraycopy(sorted, place + 1, sorted, place, --size - place);
        }
        int found = Arrays.binarySearch(sorted, 0, size, value);
        int place = found >= 0 ? found : -1 - found;
        System.arraycopy(sorted, place, sorted, place + 1, size++ - place);
        sorted[place] = value;
        byAge[oldest] = value;
        oldest = (oldest + 1) % byAge.length;
    }

    /** How many robust standard deviations a value lies above the median. It is infinite if the window has only one other value. */
    double zScore(double value) {
        double median = sorted[size / 2];
        double sd = SD_PER_MEDIAN_DEVIATION * medianDeviation(median);
        if (sd == 0) {
            // Over half of the values are the same, as those of a count of errors often are.
            sd = SD_PER_MEAN_DEVIATION * meanDeviation(median);
        }
        return value == median ? 0 : (value - median) / sd;
    }

    /** Walks outwards from the median, each time to the nearer neighbour, until it has passed half of the values. */
    private double medianDeviation(double median) {
        int below = size / 2 - 1;
        int above = size / 2 + 1;
        double deviation = 0;
        for (int passed = 0; passed < size / 2; passed++) {
            boolean down = above == size || (below >= 0 && median - sorted[below] <= sorted[above] - median);
            deviation = down ? median - sorted[below--] : sorted[above++] - median;
        }
        return deviation;
    }

    private double meanDeviation(double median) {
        double sum = 0;
        for (int k = 0; k < size; k++) {
            sum += Math.abs(sorted[k] - median);
        }
        return sum / size;
    }
}
