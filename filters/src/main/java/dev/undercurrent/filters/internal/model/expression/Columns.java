package dev.undercurrent.filters.internal.model.expression;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;

/** Operations on whole columns. The common ones have loops of their own, which HotSpot can vectorise. */
final class Columns {
    /** Adding this changes no number, not even the sign of a zero. */
    private static final double NOTHING = -0.0;

    /** The quick {@code atan2} loses digits within this angle of the negative x axis, and squares its arguments. */
    private static final double NEAR_AXIS = 1e-3;

    private static final double SAFE_TO_SQUARE = 1e100;

    private Columns() {}

    /** Sets {@code out}, which is none of the arguments. Those beyond the operation's arity are ignored. */
    static void apply(Operation operation, double[] a, double[] b, double[] c, double[] out) {
        switch (operation) {
            case ADD -> Kernels.mix(1, a, 1, b, out);
            case SUBTRACT -> Kernels.subtract(a, b, out);
            case MULTIPLY -> Kernels.multiply(a, b, out);
            case DIVIDE -> Kernels.divide(a, b, out);
            case MIN -> Kernels.lesser(a, b, out);
            case MAX -> Kernels.greater(a, b, out);
            case ABS -> Kernels.magnitudes(a, out);
            case SQRT -> Kernels.roots(a, out);
            case EXP -> Elementary.exp(a, 1, 0, out);
            case LOG -> logarithms(a, out);
            case ATAN2 -> angles(a, b, out);
            default -> {
                for (int i = 0; i < out.length; i++) {
                    out[i] = operation.apply(a[i], b[i], c[i]);
                }
            }
        }
    }

    /** Whether {@link #withNumber} has a loop for an operation. */
    static boolean takesNumber(Operation operation, boolean numberFirst) {
        return switch (operation) {
            case ADD, SUBTRACT, MULTIPLY -> true;
            case DIVIDE -> numberFirst;
            default -> false;
        };
    }

    /** An operation on a column and a number that all particles share. */
    static void withNumber(Operation operation, double[] column, double number, boolean numberFirst, double[] out) {
        switch (operation) {
            case ADD -> Kernels.affine(column, 1, number, out);
            case SUBTRACT -> Kernels.affine(column, numberFirst ? -1 : 1, numberFirst ? number : -number, out);
            case MULTIPLY -> Kernels.affine(column, number, NOTHING, out);
            default -> Kernels.divide(number, column, out);
        }
    }

    static double log(double x) {
        return x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE ? Elementary.log(x) : StrictMath.log(x);
    }

    private static void logarithms(double[] x, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = log(x[i]);
        }
    }

    private static void angles(double[] y, double[] x, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[] spent = scratch.column();
            Kernels.copy(x, spent);
            Kernels.copy(y, out);
            Elementary.atan2(out, spent);
        }
        for (int i = 0; i < out.length; i++) {
            double height = Math.abs(y[i]);
            if (height < -NEAR_AXIS * x[i]
                    || height < 1 / SAFE_TO_SQUARE
                    || !(height + Math.abs(x[i]) < SAFE_TO_SQUARE)) {
                out[i] = StrictMath.atan2(y[i], x[i]);
            }
        }
    }
}
