package dev.undercurrent.filters.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/** A function's values at a point, and either way from it along each axis of a basis and along the sum of each two. */
final class Differences {
    private final int size;
    private final List<double[]> points = new ArrayList<>();
    private final double[] values;

    /** {@code value} is the function's at the point. The others are found on several threads. */
    Differences(ToDoubleFunction<double[]> function, double[] point, double value, RealMatrix basis) {
        size = point.length;
        for (int a = 0; a < size; a++) {
            for (int b = a; b >= 0; b--) {
                for (int sign : new int[] {1, -1}) {
                    double[] offset = new double[size];
                    offset[a] = sign;
                    offset[b] = sign;
                    points.add(MathArrays.ebeAdd(point, basis.operate(offset)));
                }
            }
        }
        values = MathArrays.concatenate(
                points.parallelStream().mapToDouble(function).toArray(), new double[] {value});
        points.add(point);
    }

    boolean areFinite() {
        return DoubleStream.of(values).allMatch(value -> Double.isFinite(value * value));
    }

    /** The shape by central differences, in the basis's coordinates. */
    Quadratic quadratic() {
        double[] slope = new double[size];
        RealMatrix negativeHessian = MatrixUtils.createRealMatrix(size, size);
        int next = 0;
        for (int a = 0; a < size; a++) {
            for (int b = a; b >= 0; b--) {
                double ahead = values[next++];
                double behind = values[next++];
                double second = 2 * values[values.length - 1] - ahead - behind;
                if (a == b) {
                    slope[a] = (ahead - behind) / 2;
                } else {
                    second = (second - negativeHessian.getEntry(a, a) - negativeHessian.getEntry(b, b)) / 2;
                }
                negativeHessian.setEntry(a, b, second);
                negativeHessian.setEntry(b, a, second);
            }
        }
        return new Quadratic(slope, negativeHessian, 1);
    }

    void addTo(ResponseSurface surface, double weight) {
        surface.add(points, values, weight);
    }
}
