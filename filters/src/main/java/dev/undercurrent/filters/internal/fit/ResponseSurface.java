package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.math.Sums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MathArrays;

/**
 * The slope and curvature of a noisy function, from a quadratic that is fitted by least squares to all of its values near a point.
 * So they get more precise for as long as a search stays in one place. The values come in batches that share their random numbers,
 * and each batch has a level of its own, since such values err together.
 */
final class ResponseSurface {
    /** Values count out to this squared distance, in the basis's coordinates. The furthest finite difference has 2. */
    private static final double NEAR = 3;

    @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
    private record Batch(List<double[]> points, double[] values, double weight) {}

    private final List<Batch> batches = new ArrayList<>();

    /** A batch must determine a quadratic by itself, and have only finite values. Its weight is inverse to their variance. */
    void add(List<double[]> points, double[] values, double weight) {
        batches.add(new Batch(points, values, weight));
    }

    /** The quadratic about the centre of the latest batch, in the coordinates of its basis. */
    Quadratic around(double[] centre, RealMatrix basis) {
        int size = centre.length;
        int terms = size * (size + 3) / 2;
        DecompositionSolver coordinates = new QRDecomposition(basis).getSolver();
        RealMatrix normal = MatrixUtils.createRealMatrix(terms, terms);
        RealVector right = new ArrayRealVector(terms);
        double allInformation = 0;
        double information = 0;
        for (Batch batch : batches) {
            List<RealVector> offsets = batch.points.stream()
                    .map(point -> coordinates.solve(new ArrayRealVector(MathArrays.ebeSubtract(point, centre))))
                    .toList();
            double[] weights = offsets.stream()
                    .mapToDouble(offset -> offset.dotProduct(offset) < NEAR ? batch.weight : 0)
                    .toArray();
            double total = Sums.sum(weights);
            if (total == 0) {
                continue;
            }
            // Taking the batch's mean from each term takes its level out of the regression.
            RealVector mean = new ArrayRealVector(terms);
            RealVector place = new ArrayRealVector(size);
            for (int k = 0; k < weights.length; k++) {
                mean = mean.add(terms(offsets.get(k)).mapMultiply(weights[k] / total));
                place = place.add(offsets.get(k).mapMultiply(weights[k] / total));
            }
            information = 0;
            for (int k = 0; k < weights.length; k++) {
                RealVector row = terms(offsets.get(k)).subtract(mean);
                normal = normal.add(row.outerProduct(row.mapMultiply(weights[k])));
                right = right.add(row.mapMultiply(weights[k] * batch.values[k]));
                information += weights[k] * StrictMath.pow(offsets.get(k).getDistance(place), 2);
            }
            allInformation += information;
        }
        RealVector coefficients = new QRDecomposition(normal).getSolver().solve(right);
        RealMatrix negativeHessian = MatrixUtils.createRealMatrix(size, size);
        for (int a = 0, term = size; a < size; a++) {
            for (int b = 0; b <= a; b++, term++) {
                negativeHessian.setEntry(a, b, coefficients.getEntry(term));
                negativeHessian.setEntry(b, a, coefficients.getEntry(term));
            }
        }
        return new Quadratic(
                coefficients.getSubVector(0, size).toArray(), negativeHessian, allInformation / information);
    }

    /** The terms whose coefficients are the slope, and then the lower triangle of minus the Hessian. */
    private static RealVector terms(RealVector offset) {
        DoubleStream.Builder terms = DoubleStream.builder();
        Arrays.stream(offset.toArray()).forEach(terms);
        for (int a = 0; a < offset.getDimension(); a++) {
            for (int b = 0; b <= a; b++) {
                terms.add(-offset.getEntry(a) * offset.getEntry(b) / (a == b ? 2 : 1));
            }
        }
        return new ArrayRealVector(terms.build().toArray());
    }
}
