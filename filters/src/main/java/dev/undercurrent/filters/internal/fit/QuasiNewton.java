package dev.undercurrent.filters.internal.fit;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;

/** Climbs near to the maximum of a smooth function by the BFGS method. An iteration takes one evaluation for each dimension, where the {@link Maximizer} takes their square, but it finds no curvature that errors could rest on.
 *
 * <p>The free numbers are logarithms of scales. Far below its usual size, the function is flat in such a number, and a search there would neither end nor come back. So the search moves z, where the scale is its usual size times |sinh z|.
 *
 * @param function it is called from several threads
 * @param usual a plausible value of each free number
 */
@SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
record QuasiNewton(ToDoubleFunction<double[]> function, double[] usual) {
    private static final int MAX_ITERATIONS = 50;

    /** No step is longer than this in any of the free numbers. */
    private static final double MAX_MOVE = 1;

    /** It stops after two iterations that each gain less log-likelihood than this. */
    private static final double SMALL_GAIN = 0.02;

    /** The lengths of the differences for a slope and for a curvature. */
    private static final double SHORT = 1e-4;

    private static final double LONG = 0.1;

    Maximizer.Result from(double[] start, Maximizer.Listener listener) {
        RealVector point = new ArrayRealVector(MathArrays.ebeSubtract(start, usual))
                .map(excess -> FastMath.asinh(StrictMath.exp(excess)));
        double value = at(point);
        RealVector slope = slope(point, value);
        RealVector bend =
                changes(point, value, LONG).subtract(slope.mapMultiply(LONG)).mapMultiply(2 / (LONG * LONG));
        // The inverse of minus the Hessian, which starts from the curvature along each axis.
        RealMatrix spread = MatrixUtils.createRealDiagonalMatrix(
                bend.map(curvature -> 1 / (1 + Math.abs(curvature))).toArray());
        for (int iteration = 0, idle = 0; iteration < MAX_ITERATIONS && idle < 2; iteration++) {
            listener.reached(iteration, value);
            RealVector step = spread.operate(slope);
            step = step.mapMultiply(Math.min(1, MAX_MOVE / step.getLInfNorm()));
            double found = at(point.add(step));
            for (int shortened = 0; shortened < 5 && !(found > value); shortened++) {
                step = step.mapDivide(3);
                found = at(point.add(step));
            }
            if (!(found > value)) {
                break;
            }
            idle = found - value < SMALL_GAIN ? idle + 1 : 0;
            point = point.add(step);
            value = found;
            RealVector next = slope(point, value);
            spread = updated(spread, step, slope.subtract(next));
            slope = next;
        }
        return new Maximizer.Result(free(point), value, spread, List.of(), false);
    }

    private static RealMatrix updated(RealMatrix spread, RealVector step, RealVector fallOfSlope) {
        double curvature = step.dotProduct(fallOfSlope);
        if (!(curvature > 0)) {
            return spread;
        }
        RealMatrix projection = MatrixUtils.createRealIdentityMatrix(step.getDimension())
                .subtract(step.outerProduct(fallOfSlope).scalarMultiply(1 / curvature));
        return projection
                .multiply(spread)
                .multiplyTransposed(projection)
                .add(step.outerProduct(step).scalarMultiply(1 / curvature));
    }

    private double at(RealVector point) {
        return function.applyAsDouble(free(point));
    }

    private double[] free(RealVector point) {
        return MathArrays.ebeAdd(
                usual,
                point.map(z -> StrictMath.log(Math.abs(StrictMath.sinh(z)))).toArray());
    }

    private RealVector slope(RealVector point, double value) {
        return changes(point, value, SHORT).mapDivide(SHORT);
    }

    /** The function's change over a distance along each axis, or 0 where it has no value. */
    private RealVector changes(RealVector point, double value, double distance) {
        return new ArrayRealVector(IntStream.range(0, point.getDimension())
                .parallel()
                .mapToDouble(axis -> {
                    RealVector moved = point.copy();
                    moved.addToEntry(axis, distance);
                    double change = at(moved) - value;
                    return Double.isFinite(change) ? change : 0;
                })
                .toArray());
    }
}
