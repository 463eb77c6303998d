package dev.undercurrent.service.internal.page;

import dev.undercurrent.filters.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A series' points, of which it keeps the highest and the lowest in each run of steps once there are too many. Keeping every nth point would
 * lose peaks, and turn a daily cycle into a slower one.
 */
final class Thinned<T> {
    /**
     * One point.
     *
     * @param values the numbers whose extremes are kept
     * @param notable whether a reader looks for it, as for an event
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Point<T>(long step, double[] values, boolean notable, T item) {}

    /** Of a series with more values, only the extremes of the first are kept. */
    private static final int MOST_VALUES = 4;

    private static final int NOTABLE_PER_RUN = 3;

    private List<Point<T>> points = new ArrayList<>();
    private long stride = 1;

    /** Whether the last estimate was muted, and its open incidents. A point at which either changes is notable. */
    private boolean muted;

    private int incidents;

    void add(Estimate estimate, T item) {
        boolean notable = !estimate.events().isEmpty()
                || estimate.muted() != muted
                || estimate.incidents().size() != incidents;
        muted = estimate.muted();
        incidents = estimate.incidents().size();
        double[] values = estimate.observed();
        points.add(new Point<>(
                estimate.step(),
                values.length > MOST_VALUES ? Arrays.copyOf(values, MOST_VALUES) : values,
                notable,
                item));
    }

    int size() {
        return points.size();
    }

    /** The steps in a run. */
    long stride() {
        return stride;
    }

    /** The points, oldest first. */
    List<Point<T>> points() {
        return points;
    }

    /** Drops the points before a step. */
    void dropBefore(long step) {
        points.removeIf(point -> point.step < step);
    }

    /** Makes the runs longer until at most so many points are left, or there is only one run. */
    void thinTo(int most) {
        thin();
        while (points.size() > most && stride <= points.get(points.size() - 1).step) {
            stride *= 2;
            thin();
        }
    }

    private void thin() {
        List<Point<T>> kept = new ArrayList<>();
        for (int from = 0, to = 0; from < points.size(); from = to) {
            while (to < points.size() && points.get(to).step / stride == points.get(from).step / stride) {
                to++;
            }
            BitSet chosen = extremes(points.subList(from, to));
            chosen.set(0, chosen.get(0) || chosen.isEmpty() || from == 0);
            chosen.set(to - from - 1, chosen.get(to - from - 1) || to == points.size());
            chosen.stream().mapToObj(points.subList(from, to)::get).forEach(kept::add);
        }
        points = kept;
    }

    private static <T> BitSet extremes(List<Point<T>> run) {
        BitSet chosen = new BitSet();
        for (int c = 0; c < MOST_VALUES; c++) {
            int low = -1;
            int high = -1;
            for (int k = 0; k < run.size(); k++) {
                double value = c < run.get(k).values.length ? run.get(k).values[c] : Double.NaN;
                if (!Double.isNaN(value)) {
                    low = low < 0 || value < run.get(low).values[c] ? k : low;
                    high = high < 0 || value > run.get(high).values[c] ? k : high;
                }
            }
            if (low >= 0) {
                chosen.set(low);
                chosen.set(high);
            }
        }
        IntStream.range(0, run.size())
                .filter(k -> run.get(k).notable)
                .limit(NOTABLE_PER_RUN)
                .forEach(chosen::set);
        return chosen;
    }
}
