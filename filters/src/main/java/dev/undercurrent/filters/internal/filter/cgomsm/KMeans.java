package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Lloyd's k-means, with centres in the order of their first coordinate. */
final class KMeans {
    private static final int ITERATIONS = 30;

    private final double[][] centres;

    KMeans(List<double[]> points, int count, Rng random) {
        // A start at evenly spaced quantiles, each jittered within its share, gives every cluster points of its own.
        List<double[]> sorted = points.stream()
                .sorted(Comparator.comparingDouble(point -> point[0]))
                .toList();
        centres = new double[count][];
        for (int k = 0; k < count; k++) {
            int rank = (int) ((k + 0.4 + 0.2 * random.uniform()) * sorted.size() / count);
            centres[k] = sorted.get(rank).clone();
        }
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double[][] sums = new double[count][centres[0].length];
            int[] members = new int[count];
            for (double[] point : points) {
                int k = nearest(point);
                Kernels.addScaled(point, 1, sums[k]);
                members[k]++;
            }
            for (int k = 0; k < count; k++) {
                if (members[k] > 0) {
                    Kernels.affine(sums[k], 1.0 / members[k], 0, centres[k]);
                }
            }
        }
        Arrays.sort(centres, Comparator.comparingDouble(centre -> centre[0]));
    }

    int nearest(double[] point) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < centres.length; k++) {
            double distance = 0;
            for (int c = 0; c < point.length; c++) {
                distance += (point[c] - centres[k][c]) * (point[c] - centres[k][c]);
            }
            if (distance < least) {
                least = distance;
                nearest = k;
            }
        }
        return nearest;
    }
}
