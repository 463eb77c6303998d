package dev.undercurrent.filters.internal.model.linear;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** A linear transition over any number of steps, through all of which its inputs stay the same. Whole steps are composed exactly. A fraction is composed of the transition's repeated halves, if it has those. */
public final class Powers {
    /** Fractions are resolved to 2⁻²⁴ of a step. */
    private static final int HALVINGS = 24;

    private static final int MAX_ITERATIONS = 2000;
    private static final int MAX_ROOT_ITERATIONS = 60;
    private static final double TOLERANCE = 1e-13;

    /** x′ = matrix·x + drive·(1, inputs) + noise. Over a fraction of a step, the noise may fail to be a covariance. */
    private record Span(DMatrixRMaj matrix, DMatrixRMaj drive, DMatrixRMaj noise) {
        Span then(Span next) {
            return new Span(
                    Matrices.times(next.matrix, matrix),
                    Matrices.plus(Matrices.times(next.matrix, drive), next.drive),
                    Matrices.plus(Matrices.sandwich(next.matrix, noise), next.noise));
        }
    }

    private final Span whole;

    /** Half a step, a quarter and so on; none if there are no such. Any thread that finds them finds the same. */
    private volatile @Nullable List<Span> halves;

    /** {@code control} has a column for each input. */
    public Powers(LinearMap step, DMatrixRMaj control) {
        DMatrixRMaj drive = new DMatrixRMaj(step.size(), 1 + control.numCols);
        CommonOps_DDRM.insert(step.offset(), drive, 0, 0);
        CommonOps_DDRM.insert(control, drive, 0, 1);
        whole = new Span(step.matrix(), drive, step.noise().matrix());
    }

    public boolean hasFractions() {
        return !halves().isEmpty();
    }

    /** Without {@linkplain #hasFractions fractions}, the steps are rounded. */
    public LinearMap over(double steps, double[] inputs) {
        int size = whole.matrix.numRows;
        double resolved = steps == Math.rint(steps) || !hasFractions()
                ? Math.rint(steps)
                : Math.scalb(Math.rint(Math.scalb(steps, HALVINGS)), -HALVINGS);
        Span total = new Span(CommonOps_DDRM.identity(size), whole.drive.createLike(), new DMatrixRMaj(size, size));
        Span doubled = whole;
        for (long left = (long) resolved; left > 0; left >>= 1) {
            total = left % 2 == 1 ? total.then(doubled) : total;
            doubled = left > 1 ? doubled.then(doubled) : doubled;
        }
        double fraction = resolved - Math.floor(resolved);
        boolean fractional = fraction > 0;
        for (int k = 0; fraction > 0; k++) {
            fraction *= 2;
            if (fraction >= 1) {
                total = total.then(halves().get(k));
                fraction--;
            }
        }
        // A step that only asks what the transition is like carries no inputs, which then count as zero.
        double[] driving = Arrays.copyOf(MathArrays.concatenate(new double[] {1}, inputs), total.drive.numCols);
        return new LinearMap(
                total.matrix,
                Matrices.times(total.drive, Matrices.column(driving)),
                fractional ? nearestCovariance(total.noise) : new Covariance(total.noise));
    }

    private List<Span> halves() {
        List<Span> known = halves;
        if (known == null) {
            List<Span> found = Stream.iterate(half(whole), Optional::isPresent, span -> half(span.orElseThrow()))
                    .limit(HALVINGS)
                    .map(Optional::orElseThrow)
                    .toList();
            known = found.size() == HALVINGS ? found : List.of();
            halves = known;
        }
        return known;
    }

    /** The span that gives this one when it is taken twice. */
    private static Optional<Span> half(Span span) {
        return squareRoot(span.matrix)
                .flatMap(root -> inverse(Matrices.plus(root, CommonOps_DDRM.identity(root.numRows)))
                        .flatMap(inverse -> halfNoise(root, span.noise)
                                .map(noise -> new Span(root, Matrices.times(inverse, span.drive), noise))));
    }

    /** The principal root, by Denman and Beavers' iteration. */
    private static Optional<DMatrixRMaj> squareRoot(DMatrixRMaj matrix) {
        DMatrixRMaj root = matrix;
        DMatrixRMaj reciprocal = CommonOps_DDRM.identity(matrix.numRows);
        for (int iteration = 0; iteration < MAX_ROOT_ITERATIONS; iteration++) {
            Optional<DMatrixRMaj> ofRoot = inverse(root);
            Optional<DMatrixRMaj> ofReciprocal = inverse(reciprocal);
            if (ofRoot.isEmpty() || ofReciprocal.isEmpty()) {
                break;
            }
            root = average(root, ofReciprocal.get());
            reciprocal = average(reciprocal, ofRoot.get());
            if (settled(Matrices.times(root, root), matrix)) {
                return Optional.of(root);
            }
        }
        return Optional.empty();
    }

    /** The X with R·X·Rᵀ + X = noise, by damped substitution. */
    private static Optional<DMatrixRMaj> halfNoise(DMatrixRMaj root, DMatrixRMaj noise) {
        DMatrixRMaj half = noise.createLike();
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            DMatrixRMaj rest = Matrices.minus(noise, Matrices.sandwich(root, half));
            if (settled(rest, half)) {
                return Optional.of(half);
            }
            half = average(half, rest);
        }
        return Optional.empty();
    }

    private static boolean settled(DMatrixRMaj a, DMatrixRMaj b) {
        double distance = CommonOps_DDRM.elementSumAbs(Matrices.minus(a, b));
        return Double.isFinite(distance) && distance <= TOLERANCE * CommonOps_DDRM.elementSumAbs(b);
    }

    private static DMatrixRMaj average(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.add(0.5, a, 0.5, b, null);
    }

    private static Optional<DMatrixRMaj> inverse(DMatrixRMaj matrix) {
        DMatrixRMaj inverse = matrix.createLike();
        return CommonOps_DDRM.invert(matrix, inverse) && Double.isFinite(CommonOps_DDRM.elementSumAbs(inverse))
                ? Optional.of(inverse)
                : Optional.empty();
    }

    /** The matrix without its negative eigenvalues. */
    private static Covariance nearestCovariance(DMatrixRMaj noise) {
        Covariance plain = new Covariance(noise);
        if (!plain.singular() || !Double.isFinite(CommonOps_DDRM.elementSumAbs(noise))) {
            return plain;
        }
        EigenDecompositionSymmetric axes =
                new EigenDecompositionSymmetric(MatrixUtils.createRealMatrix(noise.get2DData()));
        return new Covariance(Matrices.sandwich(
                new DMatrixRMaj(axes.getV().getData()),
                Matrices.diagonal(Arrays.stream(axes.getEigenvalues())
                        .map(value -> Math.max(0, value))
                        .toArray())));
    }
}
