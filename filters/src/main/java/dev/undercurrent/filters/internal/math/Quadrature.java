package dev.undercurrent.filters.internal.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * Nodes and weights for expectations under the standard normal distribution in some dimensions.
 *
 * @param nodes a column for each dimension
 */
@SuppressWarnings("ArrayRecordComponent") // Columns are the kernels' own form, and these are never changed or compared.
public record Quadrature(double[][] nodes, double[] weights) {
    /** Nodes further out than this hold under 1e-15 of the distribution, and are dropped. */
    private static final double REACH = 8;

    /** Finding a line's roots costs far more than keeping them, and a fit asks for the same line at every point that it tries. */
    private static final Map<Integer, Quadrature> LINES = new ConcurrentHashMap<>();

    /** The Gauss–Hermite rule that is exact for polynomials of degree under 2 × order. */
    public static Quadrature line(int order) {
        return LINES.computeIfAbsent(order, Quadrature::findLine);
    }

    private static Quadrature findLine(int order) {
        List<double[]> points = new ArrayList<>();
        // Roots are more than 2/√order apart, so a scan this fine meets each as one change of sign.
        double stride = 0.25 / Math.sqrt(order);
        for (double low = stride / 7; low < REACH; low += stride) {
            if (hermite(order, low) * hermite(order, low + stride) < 0) {
                double root = bisect(order, low, low + stride);
                points.add(point(order, root));
                points.add(0, point(order, -root));
            }
        }
        if (order % 2 == 1) {
            points.add(points.size() / 2, point(order, 0));
        }
        double[] weights = points.stream().mapToDouble(point -> point[1]).toArray();
        Kernels.affine(weights, 1 / Sums.sum(weights), 0, weights);
        return new Quadrature(
                new double[][] {points.stream().mapToDouble(point -> point[0]).toArray()}, weights);
    }

    private static double[] point(int order, double root) {
        return new double[] {root, 1 / (order * hermite(order - 1, root) * hermite(order - 1, root))};
    }

    /** The Hermite polynomial, scaled to unit norm, which cannot overflow at any degree as the usual one does. */
    private static double hermite(int degree, double x) {
        double before = 0;
        double value = 1;
        for (int k = 0; k < degree; k++) {
            double next = (x * value - Math.sqrt(k) * before) / Math.sqrt(k + 1.0);
            before = value;
            value = next;
        }
        return value;
    }

    private static double bisect(int order, double from, double to) {
        double low = from;
        double high = to;
        boolean negativeAtLow = hermite(order, low) < 0;
        for (int halving = 0; halving < 55; halving++) {
            double middle = (low + high) / 2;
            boolean sameSide = (hermite(order, middle) < 0) == negativeAtLow;
            low = sameSide ? middle : low;
            high = sameSide ? high : middle;
        }
        return (low + high) / 2;
    }

    /** Every combination of the line's nodes. Empty if that is more than {@code most}. */
    public static Optional<Quadrature> tensor(int dimension, int order, int most) {
        Quadrature line = line(order);
        if (StrictMath.pow(line.size(), dimension) > most) {
            return Optional.empty();
        }
        Map<List<Double>, Double> points = new LinkedHashMap<>();
        addProduct(Collections.nCopies(dimension, line), new ArrayList<>(), 1, points);
        return Optional.of(of(points, dimension));
    }

    /**
     * Smolyak's combination of small tensor grids, exact for total degree under 2 × order. It has far fewer nodes in
     * many dimensions, but some of its weights are negative.
     */
    public static Optional<Quadrature> smolyak(int dimension, int order, int most) {
        // The largest of its grids together have about this many nodes.
        if (CombinatoricsUtils.binomialCoefficientDouble(order + 2 * dimension - 2, 2 * dimension - 1) > 2.0 * most) {
            return Optional.empty();
        }
        List<Quadrature> lines =
                IntStream.rangeClosed(1, order).mapToObj(Quadrature::line).toList();
        Map<List<Double>, Double> points = new LinkedHashMap<>();
        for (int below = 0; below < Math.min(dimension, order); below++) {
            double coefficient =
                    (below % 2 == 0 ? 1 : -1) * CombinatoricsUtils.binomialCoefficientDouble(dimension - 1, below);
            addGrids(lines, new ArrayList<>(), dimension, order - 1 - below, coefficient, points);
        }
        return points.size() > most ? Optional.empty() : Optional.of(of(points, dimension));
    }

    /** Adds every tensor grid whose axes' orders exceed 1 by {@code excess} in all. */
    private static void addGrids(
            List<Quadrature> lines,
            List<Quadrature> axes,
            int dimension,
            int excess,
            double coefficient,
            Map<List<Double>, Double> points) {
        if (axes.size() == dimension) {
            addProduct(axes, new ArrayList<>(), coefficient, points);
            return;
        }
        for (int own = axes.size() == dimension - 1 ? excess : 0; own <= excess; own++) {
            axes.add(lines.get(own));
            addGrids(lines, axes, dimension, excess - own, coefficient, points);
            axes.remove(axes.size() - 1);
        }
    }

    private static void addProduct(
            List<Quadrature> axes, List<Double> start, double weight, Map<List<Double>, Double> points) {
        if (start.size() == axes.size()) {
            points.merge(List.copyOf(start), weight, Double::sum);
            return;
        }
        Quadrature axis = axes.get(start.size());
        for (int node = 0; node < axis.size(); node++) {
            start.add(axis.nodes[0][node]);
            addProduct(axes, start, weight * axis.weights[node], points);
            start.remove(start.size() - 1);
        }
    }

    private static Quadrature of(Map<List<Double>, Double> points, int dimension) {
        double[][] nodes = new double[dimension][];
        Arrays.setAll(
                nodes,
                c -> points.keySet().stream().mapToDouble(point -> point.get(c)).toArray());
        return new Quadrature(
                nodes, points.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    public int size() {
        return weights.length;
    }

    /** Sets the leading columns of {@code out} to the nodes, moved and stretched to suit a distribution. */
    public void place(DMatrixRMaj mean, Covariance covariance, double[][] out) {
        for (int c = 0; c < nodes.length; c++) {
            Matrices.applyRow(covariance.root(), c, nodes, mean.get(c), out[c]);
        }
    }

    /** Half the squared length of each node: minus the log of the normal density there, up to a constant. */
    public double[] energies() {
        double[] energies = new double[size()];
        Arrays.stream(nodes).forEach(column -> Kernels.addSquares(column, 0.5, energies));
        return energies;
    }
}
