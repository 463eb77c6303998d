package dev.undercurrent.filters.internal.math;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Small dense matrices as values: EJML's operations, each returning its result. */
public final class Matrices {
    private Matrices() {}

    public static DMatrixRMaj column(double... values) {
        return new DMatrixRMaj(values.length, 1, true, values);
    }

    /** Some of the values, as a column. */
    public static DMatrixRMaj column(double[] values, int[] chosen) {
        DMatrixRMaj column = new DMatrixRMaj(chosen.length, 1);
        Kernels.gather(values, chosen, column.data);
        return column;
    }

    public static DMatrixRMaj diagonal(double... values) {
        return CommonOps_DDRM.diag(values);
    }

    public static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.mult(a, b, null);
    }

    public static DMatrixRMaj plus(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.add(a, b, null);
    }

    public static DMatrixRMaj minus(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.subtract(a, b, null);
    }

    public static DMatrixRMaj scaled(double factor, DMatrixRMaj a) {
        DMatrixRMaj scaled = a.createLike();
        CommonOps_DDRM.scale(factor, a, scaled);
        return scaled;
    }

    public static DMatrixRMaj transpose(DMatrixRMaj a) {
        return CommonOps_DDRM.transpose(a, null);
    }

    /** A·P·Aᵀ, exactly symmetric. */
    public static DMatrixRMaj sandwich(DMatrixRMaj a, DMatrixRMaj p) {
        DMatrixRMaj result = CommonOps_DDRM.multTransB(times(a, p), a, null);
        for (int row = 0; row < result.numRows; row++) {
            for (int column = 0; column < row; column++) {
                result.set(column, row, result.get(row, column));
            }
        }
        return result;
    }

    public static DMatrixRMaj select(DMatrixRMaj a, int[] rows, int[] columns) {
        return CommonOps_DDRM.extract(a, rows, rows.length, columns, columns.length, null);
    }

    /** The indices from {@code from} up to, and without, {@code to}. */
    public static int[] range(int from, int to) {
        int[] indices = new int[to - from];
        Arrays.setAll(indices, i -> from + i);
        return indices;
    }

    /** The indices of the values that are not NaN. */
    public static int[] present(double[] values) {
        int[] indices = new int[values.length];
        int count = 0;
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                indices[count++] = i;
            }
        }
        return count == values.length ? indices : Arrays.copyOf(indices, count);
    }

    /** Sets {@code out} to shift + row {@code row} of A, applied to the columns {@code x}. */
    public static void applyRow(DMatrixRMaj a, int row, double[][] x, double shift, double[] out) {
        Kernels.affine(x[0], a.get(row, 0), shift, out);
        for (int column = 1; column < a.numCols; column++) {
            if (a.get(row, column) != 0) {
                Kernels.addScaled(x[column], a.get(row, column), out);
            }
        }
    }

    /** The rows as lists, the form that settings take. */
    public static List<List<Double>> toLists(DMatrixRMaj a) {
        return Arrays.stream(a.get2DData()).map(Matrices::toList).toList();
    }

    public static List<Double> toList(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }

    public static DMatrixRMaj row(double... values) {
        return new DMatrixRMaj(1, values.length, true, values);
    }

    /** Rows of equal length as columns. */
    public static double[][] columnsOf(List<double[]> rows) {
        return transpose(new DMatrixRMaj(rows.toArray(double[][]::new))).get2DData();
    }
}
