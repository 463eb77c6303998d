package dev.undercurrent.filters.internal.model.parameter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the values that lie far from their neighbours, with no model. Starting values are guessed without them, as a model that was
 * fitted to a wild value no longer finds it wild.
 */
public final class WildValues {
    /** A value is compared with the median of this many around it, which up to three wild ones don't move. */
    private static final int WINDOW = 7;

    /** It is wild if it lies this many typical changes from that median: some thirteen standard deviations of normal noise. */
    private static final double LIMIT = 8;

    private WildValues() {}

    /** The observations with each wild number replaced by the median of its neighbours. The others are the very same arrays. */
    public static List<double[]> replaced(List<double[]> observations) {
        List<double[]> tamed = new ArrayList<>(observations);
        int components = observations.stream().mapToInt(y -> y.length).max().orElse(0);
        for (int c = 0; c < components; c++) {
            replace(tamed, c);
        }
        return tamed;
    }

    private static void replace(List<double[]> observations, int component) {
        int[] present = IntStream.range(0, observations.size())
                .filter(t -> component < observations.get(t).length
                        && Double.isFinite(observations.get(t)[component]))
                .toArray();
        double[] x = Arrays.stream(present)
                .mapToDouble(t -> observations.get(t)[component])
                .toArray();
        double[] changes = IntStream.range(1, x.length)
                .mapToDouble(t -> Math.abs(x[t] - x[t - 1]))
                .filter(change -> change > 0)
                .sorted()
                .toArray();
        if (changes.length < WINDOW) {
            return;
        }
        // The upper quartile, unless two of the few changes so far would reach it, as one wild value makes two.
        double typical = changes[Math.min(3 * changes.length / 4, changes.length - 3)];
        for (int t = 0; t < x.length; t++) {
            int from = Math.max(0, Math.min(t - WINDOW / 2, x.length - WINDOW));
            double[] around = Arrays.copyOfRange(x, from, from + WINDOW);
            Arrays.sort(around);
            if (Math.abs(x[t] - around[WINDOW / 2]) > LIMIT * typical) {
                double[] copy = observations.get(present[t]).clone();
                copy[component] = around[WINDOW / 2];
                observations.set(present[t], copy);
            }
        }
    }
}
