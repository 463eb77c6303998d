package dev.undercurrent.filters.internal.math;

import org.jspecify.annotations.Nullable;

/**
 * A vector or none, copied into storage that is used again. A long-lived object that kept each new array instead would
 * pay the garbage collector's write barrier at every step, which shows in a cheap filter.
 */
public final class Slot {
    private double[] values = {};
    private boolean filled;

    public void set(double @Nullable [] vector) {
        filled = vector != null;
        if (vector == null) {
            return;
        }
        if (values.length != vector.length) {
            values = new double[vector.length];
        }
        for (int c = 0; c < vector.length; c++) {
            values[c] = vector[c];
        }
    }

    /** The next {@link #set} overwrites the array. */
    public double @Nullable [] get() {
        return filled ? values : null;
    }
}
