package dev.undercurrent.filters.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/**
 * Newton's method on finite differences, taken along the axes of the last curvature and at a length that changes the
 * function by a set amount. That follows narrow ridges, and with a large amount it sees through Monte Carlo noise.
 */
final class Maximizer {
    static final int MAX_ITERATIONS = 60;

    /** No difference reaches further than this, in free numbers. */
    private static final double MAX_REACH = 1.5;

    private static final double MAX_MOVE = 3;

    /**
     * The best point found.
     *
     * @param spread a root of the inverse of minus the Hessian
     * @param flat the directions along which the function hardly changes, as the columns of {@code spread} that say nothing
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
    record Result(double[] point, double value, RealMatrix spread, List<Integer> flat, boolean converged) {}

    private final ToDoubleFunction<double[]> function;
    private final double drop;

    /** {@code drop} is how much the function should fall over one difference: well above its noise. It is called from several threads. */
    Maximizer(ToDoubleFunction<double[]> function, double drop) {
        this.function = function;
        this.drop = drop;
    }

    private double at(double[] point, RealMatrix basis, double[] offset) {
        return function.applyAsDouble(MathArrays.ebeAdd(point, basis.operate(offset)));
    }

    Result from(double[] start, IntConsumer progress) {
        int size = start.length;
        double[] point = start;
        double value = function.applyAsDouble(point);
        RealMatrix basis = MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(0.1);
        RealMatrix spread = basis;
        List<Integer> flat = new ArrayList<>();
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            progress.accept(iteration);
            double[] slope = new double[size];
            RealMatrix negativeHessian = differences(point, value, basis, slope);
            if (!Double.isFinite(negativeHessian.getFrobeniusNorm())) {
                basis = basis.scalarMultiply(0.25);
                continue;
            }
            EigenDecompositionSymmetric axes = new EigenDecompositionSymmetric(negativeHessian);
            double[] along = axes.getVT().operate(slope);
            basis = basis.multiply(axes.getV());
            spread = basis.copy();
            double[] step = new double[size];
            double[] rescale = new double[size];
            boolean settled = true;
            flat.clear();
            for (int k = 0; k < size; k++) {
                double curvature = axes.getEigenvalue(k);
                double length = basis.getColumnVector(k).getNorm();
                step[k] = along[k] / Math.max(Math.abs(curvature), Math.abs(along[k]) * length / MAX_MOVE + 1e-12);
                rescale[k] = Math.min(
                        MAX_REACH / length, Math.max(0.2, Math.min(Math.sqrt(2 * drop / Math.abs(curvature)), 4)));
                settled &= rescale[k] > 0.5 && rescale[k] < 2;
                // A standard error of more than two in free numbers, such as a factor of seven, says nothing.
                if (!(curvature * 4 > length * length)) {
                    flat.add(k);
                }
                spread.setColumnVector(
                        k,
                        basis.getColumnVector(k).mapMultiply(flat.contains(k) ? 2 / length : 1 / Math.sqrt(curvature)));
            }

            double before = value;
            for (double share = 1; share > 0.01 && value <= before; share /= 3) {
                double found = at(point, basis, MathArrays.scale(share, step));
                if (found > value) {
                    point = MathArrays.ebeAdd(point, basis.operate(MathArrays.scale(share, step)));
                    value = found;
                }
            }
            if (settled && value - before < drop / 25) {
                return new Result(
                        point,
                        value,
                        spread,
                        flat,
                        MathArrays.linearCombination(along, step) / 2 < Math.max(drop, 0.1));
            }
            basis = basis.multiply(MatrixUtils.createRealDiagonalMatrix(rescale));
        }
        return new Result(point, value, spread, flat, false);
    }

    /** Returns minus the Hessian, and fills in the gradient, in the basis's coordinates. */
    private RealMatrix differences(double[] point, double value, RealMatrix basis, double[] slope) {
        int size = point.length;
        RealMatrix negativeHessian = MatrixUtils.createRealMatrix(size, size);
        double[] around = IntStream.range(0, 2 * size * size)
                .parallel()
                .mapToDouble(code -> {
                    int a = code / 2 / size;
                    int b = code / 2 % size;
                    double[] offset = new double[size];
                    offset[a] = code % 2 == 0 ? 1 : -1;
                    offset[b] = offset[a];
                    return b > a ? Double.NaN : at(point, basis, offset);
                })
                .toArray();
        for (int a = 0; a < size; a++) {
            for (int b = a; b >= 0; b--) {
                double ahead = around[2 * (a * size + b)];
                double behind = around[2 * (a * size + b) + 1];
                double second = 2 * value - ahead - behind;
                if (a == b) {
                    slope[a] = (ahead - behind) / 2;
                } else {
                    second = (second - negativeHessian.getEntry(a, a) - negativeHessian.getEntry(b, b)) / 2;
                }
                negativeHessian.setEntry(a, b, second);
                negativeHessian.setEntry(b, a, second);
            }
        }
        return negativeHessian;
    }
}
