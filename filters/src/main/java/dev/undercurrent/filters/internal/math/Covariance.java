package dev.undercurrent.filters.internal.math;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A covariance matrix, possibly singular, with its lower-triangular root L.
 *
 * <p>EJML's Cholesky refuses a singular matrix. Here a component that those before it determine gets a zero column,
 * judged against its own variance, so that components in very different units don't matter.
 */
public final class Covariance {
    private static final double NEGLIGIBLE = 1e-13;
    private static final double ROUNDING = 1e-9;

    private final DMatrixRMaj matrix;
    private final DMatrixRMaj root;
    private final boolean singular;

    public Covariance(DMatrixRMaj matrix) {
        this.matrix = matrix;
        int size = matrix.numRows;
        root = new DMatrixRMaj(size, size);
        boolean deficient = false;
        for (int column = 0; column < size; column++) {
            double pivot = unexplained(column, column);
            if (pivot > NEGLIGIBLE * matrix.get(column, column)) {
                root.set(column, column, Math.sqrt(pivot));
                for (int row = column + 1; row < size; row++) {
                    root.set(row, column, unexplained(row, column) / root.get(column, column));
                }
            } else {
                deficient = true;
            }
        }
        singular = deficient;
    }

    private Covariance(DMatrixRMaj matrix, DMatrixRMaj root) {
        this.matrix = matrix;
        this.root = root;
        singular = IntStream.range(0, root.numRows).anyMatch(c -> root.get(c, c) == 0);
    }

    /** The covariance that has this lower-triangular root, which may hold more than the matrix can. */
    public static Covariance ofRoot(DMatrixRMaj root) {
        return new Covariance(CommonOps_DDRM.multTransB(root, root, null), root);
    }

    /** Independent components with these standard deviations. */
    public static Covariance ofSds(double... sds) {
        double[] variances = new double[sds.length];
        Kernels.multiply(sds, sds, variances);
        return new Covariance(Matrices.diagonal(variances));
    }

    private double unexplained(int row, int column) {
        double rest = matrix.get(row, column);
        for (int k = 0; k < column; k++) {
            rest -= root.get(row, k) * root.get(column, k);
        }
        return rest;
    }

    public DMatrixRMaj matrix() {
        return matrix;
    }

    public int size() {
        return matrix.numRows;
    }

    public double sd(int component) {
        return Math.sqrt(Math.max(0, matrix.get(component, component)));
    }

    public boolean singular() {
        return singular;
    }

    /** Whether the matrix is symmetric and positive semidefinite, up to rounding. */
    public boolean valid() {
        DMatrixRMaj rebuilt = CommonOps_DDRM.multTransB(root, root, null);
        for (int row = 0; row < size(); row++) {
            for (int column = 0; column < size(); column++) {
                if (Math.abs(rebuilt.get(row, column) - matrix.get(row, column)) > ROUNDING * sd(row) * sd(column)) {
                    return false;
                }
            }
        }
        return true;
    }

    public Covariance select(int[] components) {
        return components.length == size() ? this : new Covariance(Matrices.select(matrix, components, components));
    }

    /** The log-density of the centred normal distribution at its mean. */
    public double logPeak() {
        double logPeak = -size() * Normal.LOG_SQRT_2_PI;
        for (int c = 0; c < size(); c++) {
            logPeak -= Elementary.log(root.get(c, c));
        }
        return logPeak;
    }

    /** Sets {@code out} to shift − rᵀS⁻¹r/2 for each row r of {@code residuals}, which are overwritten. */
    public void logKernel(double[][] residuals, double shift, double[] out) {
        Arrays.fill(out, shift);
        for (int row = 0; row < size(); row++) {
            for (int column = 0; column < row; column++) {
                if (root.get(row, column) != 0) {
                    Kernels.addScaled(residuals[column], -root.get(row, column), residuals[row]);
                }
            }
            double[] residual = residuals[row];
            double scale = 1 / root.get(row, row);
            if (row < size() - 1) {
                Kernels.affine(residual, scale, 0, residual);
                scale = 1;
            }

            Kernels.addSquares(residual, -0.5 * scale * scale, out);
        }
    }

    /** Sets {@code out} to −rᵀS⁻¹r/2 for each row r of the differences between the points and the means. */
    public void logKernel(double[][] points, double[][] means, double[] out) {
        if (size() == 1) {
            Kernels.squaredDifferences(points[0], means[0], -0.5 / matrix.get(0), out);
            return;
        }
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] residuals = scratch.columns(size());
            for (int c = 0; c < size(); c++) {
                Kernels.subtract(points[c], means[c], residuals[c]);
            }
            logKernel(residuals, 0, out);
        }
    }

    /** −rᵀS⁻¹r/2 for one residual, which is overwritten. */
    public double logKernel(double[] residual) {
        double squares = 0;
        for (int row = 0; row < size(); row++) {
            for (int column = 0; column < row; column++) {
                residual[row] -= root.unsafe_get(row, column) * residual[column];
            }
            residual[row] /= root.unsafe_get(row, row);
            squares += residual[row] * residual[row];
        }
        return -0.5 * squares;
    }

    /** Sets each row of {@code out}, which is not {@code means}, to a normal draw around that row of the means. */
    public void draw(double[][] means, Rng random, double[][] out) {
        for (int c = 0; c < size(); c++) {
            if (root.get(c, c) != 0) {
                random.normals(out[c]);
            }
        }
        // From the last column up, so that those above still hold their standard normals.
        for (int row = size() - 1; row >= 0; row--) {
            if (root.get(row, row) == 0) {
                Kernels.copy(means[row], out[row]);
            } else {
                Kernels.mix(1, means[row], root.get(row, row), out[row], out[row]);
            }
            for (int source = 0; source < row; source++) {
                if (root.get(row, source) != 0) {
                    Kernels.addScaled(out[source], root.get(row, source), out[row]);
                }
            }
        }
    }

    /** A·S⁻, where S⁻ is the inverse, or else a generalised one that ignores the determined components. */
    public DMatrixRMaj divide(DMatrixRMaj a) {
        DMatrixRMaj x = a.copy();
        for (int row = 0; row < x.numRows; row++) {
            for (int c = 0; c < size(); c++) {
                double rest = x.get(row, c);
                for (int k = 0; k < c; k++) {
                    rest -= root.get(c, k) * x.get(row, k);
                }
                x.set(row, c, root.get(c, c) == 0 ? 0 : rest / root.get(c, c));
            }
        }
        return Roots.divide(x, root);
    }

    /** L, which must not be changed. */
    public DMatrixRMaj root() {
        return root;
    }

    /** One draw from the normal distribution with this covariance. */
    public double[] draw(DMatrixRMaj mean, Rng random) {
        DMatrixRMaj normals = new DMatrixRMaj(size(), 1);
        random.normals(normals.data);
        return Matrices.plus(mean, Matrices.times(root, normals)).data;
    }
}
