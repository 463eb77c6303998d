package dev.undercurrent.filters.internal.model.parameter;

import java.util.function.ToIntFunction;

/**
 * The form of a parameter's value. Its size may follow from the parameters before it, and a size of 0 allows any.
 *
 * @param rank 0 for a number, 1 for a vector, which is held as one row, and 2 for a matrix
 */
public record Shape(int rank, ToIntFunction<ParameterVector> rows, ToIntFunction<ParameterVector> columns) {
    public static final Shape NUMBER = new Shape(0, earlier -> 1, earlier -> 1);
    public static final Shape ANY_VECTOR = vector(0);
    public static final Shape ANY_MATRIX = square(0);

    public static Shape vector(int length) {
        return vector(earlier -> length);
    }

    public static Shape vector(ToIntFunction<ParameterVector> length) {
        return new Shape(1, earlier -> 1, length);
    }

    public static Shape square(int size) {
        return square(earlier -> size);
    }

    public static Shape square(ToIntFunction<ParameterVector> size) {
        return new Shape(2, size, size);
    }

    /** A matrix with any number of rows. */
    public static Shape rowsOf(ToIntFunction<ParameterVector> length) {
        return new Shape(2, earlier -> 0, length);
    }
}
