package dev.undercurrent.filters.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MathArrays;

/**
 * Newton's method on finite differences, taken along the axes of the last curvature and at a length that changes the
 * function by a set amount. That follows narrow ridges, and with a large amount it sees through Monte Carlo noise.
 *
 * <p>A noisy function gets fresh random numbers at each iteration, also for the point that has been reached. A point is reached
 * partly by luck, and with its lucky value kept it would look like a sharp peak that no step can leave. The iterations' differences
 * are pooled in a {@link ResponseSurface}.
 *
 * @param functions for a simulated function, it has other random numbers for each integer. It is called from several threads.
 * @param drop how much the function should fall over one difference, which should be well above its noise
 */
record Maximizer(IntFunction<ToDoubleFunction<double[]>> functions, double drop, Noise noise) {
    private static final int MAX_ITERATIONS = 60;

    /** A noisy function should fall over one difference by this many times its noise. */
    static final double DROP_OVER_NOISE = 4;

    /** Newton's method needs about five. A noisy function that has not settled after this many is not going to. */
    private static final int MAX_NOISY_ITERATIONS = 12;

    /** A second difference has √6 times the noise of one value, so a curvature below this many times that noise is none. */
    private static final double CURVATURE_OVER_NOISE = 2.5;

    /** Three normal values spread this many times their standard deviation once in ten thousand. */
    private static final double CLEAR_EXCESS = 3;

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
    record Result(double[] point, double value, RealMatrix spread, List<Integer> flat, boolean converged) {
        Result withValue(double other) {
            return new Result(point, other, spread, flat, converged);
        }
    }

    /** Hears of each iteration, from 0, and of the function's value at its start. */
    @FunctionalInterface
    interface Listener {
        void reached(int iteration, double value);
    }

    /**
     * A function's Monte Carlo noise.
     *
     * @param sd the standard deviation of one value
     * @param wanted what pooling must bring that down to before a search may end
     */
    record Noise(double sd, double wanted) {}

    /** For an exact function. */
    Maximizer(ToDoubleFunction<double[]> function, double drop) {
        this(iteration -> function, drop, new Noise(0, 0));
    }

    Result from(double[] start, Listener listener) {
        return climb(start, MatrixUtils.createRealIdentityMatrix(start.length).scalarMultiply(0.1), listener);
    }

    /** Starts with differences that suit the curvature where another search has ended. */
    Result from(double[] start, Result earlier, Listener listener) {
        RealMatrix basis = earlier.spread.copy();
        for (int k = 0; k < start.length; k++) {
            RealVector axis = basis.getColumnVector(k);
            basis.setColumnVector(k, axis.mapMultiply(Math.min(Math.sqrt(2 * drop), MAX_REACH / axis.getNorm())));
        }
        return climb(start, basis, listener);
    }

    private Result climb(double[] start, RealMatrix firstBasis, Listener listener) {
        boolean noisy = noise.sd > 0;
        ResponseSurface surface = new ResponseSurface();
        double[] point = start;
        double value = Double.NaN;
        RealMatrix basis = firstBasis;
        RealMatrix spread = basis;
        List<Integer> flat = List.of();
        int idle = 0;
        for (int iteration = 0; iteration < (noisy ? MAX_NOISY_ITERATIONS : MAX_ITERATIONS); iteration++) {
            ToDoubleFunction<double[]> function = functions.apply(iteration);
            value = iteration == 0 || noisy ? function.applyAsDouble(point) : value;
            double excess = noisy ? excessNoise(point, value, iteration) : 1;
            listener.reached(iteration, value);
            Differences differences = new Differences(function, point, value, basis);
            if (!differences.areFinite()) {
                basis = basis.scalarMultiply(0.25);
                continue;
            }
            if (noisy) {
                differences.addTo(surface, 1 / (excess * excess));
            }
            Proposal proposal =
                    new Proposal(noisy ? surface.around(point, basis) : differences.quadratic(), basis, excess);
            spread = proposal.spread;
            flat = proposal.flat;

            double before = value;
            for (double share = 1; share > 0.01; share /= 3) {
                double[] next = MathArrays.ebeAdd(point, proposal.axes.operate(MathArrays.scale(share, proposal.step)));
                double found = function.applyAsDouble(next);
                if (found > before - excess * noise.sd) {
                    point = next;
                    value = found;
                    break;
                }
            }
            idle = value - before < drop / 25 ? idle + 1 : 0;
            // Noise can hide one step's gain, or feign one, so there the slope has the first word.
            boolean arrived = noisy ? proposal.promised < drop / 8 || idle > 1 : idle > 0;
            if (proposal.settled && arrived) {
                return new Result(point, value, spread, flat, proposal.promised < Math.max(drop, 0.1));
            }
            basis = proposal.axes.multiply(MatrixUtils.createRealDiagonalMatrix(proposal.rescale));
        }
        return new Result(point, value, spread, flat, false);
    }

    /**
     * The factor by which the noise at a point is above what was expected, or 1 if it is not clearly so. Far from the maximum it can
     * be thousands. Taken for curvature, that would shorten the differences until they measured nothing else.
     */
    private double excessNoise(double[] point, double value, int iteration) {
        double[] others = IntStream.of(-2 * iteration - 1, -2 * iteration - 2)
                .parallel()
                .mapToDouble(other -> functions.apply(other).applyAsDouble(point))
                .toArray();
        double excess = Height.of(new double[] {value, others[0], others[1]}).noise() / noise.sd;
        return excess > CLEAR_EXCESS && Double.isFinite(excess) ? excess : 1;
    }

    /** What a quadratic says about the next step and the next differences, along the axes of its curvature. */
    private final class Proposal {
        final RealMatrix axes;
        final RealMatrix spread;
        final List<Integer> flat = new ArrayList<>();
        final double[] step;
        final double[] rescale;

        /** The gain that the step should bring. */
        final double promised;

        /** Whether the differences had about the right lengths, and were precise enough. */
        boolean settled;

        /** The differences are lengthened to suit an {@code excess} of noise. */
        Proposal(Quadratic shape, RealMatrix basis, double excess) {
            EigenDecompositionSymmetric eigen = new EigenDecompositionSymmetric(shape.negativeHessian());
            double[] along = eigen.getVT().operate(shape.slope());
            double pooledNoise = excess * noise.sd / Math.sqrt(shape.evidence());
            double least = CURVATURE_OVER_NOISE * pooledNoise;
            axes = basis.multiply(eigen.getV());
            spread = axes.copy();
            step = new double[along.length];
            rescale = new double[along.length];
            settled = pooledNoise <= noise.wanted;
            for (int k = 0; k < along.length; k++) {
                double curvature = eigen.getEigenvalue(k);
                double bend = Math.max(Math.abs(curvature), least);
                double length = axes.getColumnVector(k).getNorm();
                step[k] = along[k] / Math.max(bend, Math.abs(along[k]) * length / MAX_MOVE + 1e-12);
                // A curvature that is lost in the noise calls for longer differences.
                double wanted = Math.max(
                        Math.sqrt(2 * Math.max(drop, DROP_OVER_NOISE * excess * noise.sd) / bend),
                        Math.abs(curvature) < least ? 2 : 0.2);
                rescale[k] = Math.min(MAX_REACH / length, Math.min(wanted, 4));
                settled &= rescale[k] > 0.5 && rescale[k] < 2;
                // A standard error of more than two in free numbers, such as a factor of seven, says nothing.
                if (!(curvature * 4 > length * length && curvature > least)) {
                    flat.add(k);
                }
                spread.setColumnVector(
                        k,
                        axes.getColumnVector(k).mapMultiply(flat.contains(k) ? 2 / length : 1 / Math.sqrt(curvature)));
            }
            promised = MathArrays.linearCombination(along, step) / 2;
        }
    }
}
