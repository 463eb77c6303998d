package dev.undercurrent.filters.internal.math;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A rough search for a maximum that needs no slopes: it tries a long step either way along each axis, and takes the best. */
public final class CompassSearch {
    /** In free numbers, so that the first changes a scale by a factor of e. */
    private static final double[] STEPS = {1, 0.3, 0.1};

    private static final int MAX_MOVES = 30;

    private CompassSearch() {}

    /** The highest point that it finds. The function is called from several threads. */
    public static double[] from(double[] start, ToDoubleFunction<double[]> function) {
        double[] point = start;
        double highest = function.applyAsDouble(start);
        for (double step : STEPS) {
            for (int move = 0; move < MAX_MOVES; move++) {
                List<double[]> neighbours = neighbours(point, step);
                double[] heights =
                        neighbours.parallelStream().mapToDouble(function).toArray();
                double before = highest;
                for (int k = 0; k < heights.length; k++) {
                    if (heights[k] > highest) {
                        highest = heights[k];
                        point = neighbours.get(k);
                    }
                }
                if (highest == before) {
                    break;
                }
            }
        }
        return point;
    }

    private static List<double[]> neighbours(double[] point, double step) {
        return IntStream.range(0, 2 * point.length)
                .mapToObj(k -> {
                    double[] neighbour = point.clone();
                    neighbour[k / 2] += k % 2 == 0 ? step : -step;
                    return neighbour;
                })
                .toList();
    }
}
