package dev.undercurrent.filters.internal.variance;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;

/** Each particle's ancestor at some earlier step. */
final class Founders {
    private final int[] founders;

    Founders(int size) {
        founders = new int[size];
        restart();
    }

    /** Makes each particle its own founder. */
    void restart() {
        Kernels.identity(founders);
    }

    void inherit(int[] parents) {
        try (Scratch scratch = Scratch.open(founders.length)) {
            int[] old = scratch.indices();
            System.arraycopy(founders, 0, old, 0, old.length);
            for (int i = 0; i < founders.length; i++) {
                founders[i] = old[parents[i]];
            }
        }
    }

    /** The sum of {@code values} over each founder's descendants. */
    double[] totals(double[] values, Scratch scratch) {
        double[] totals = scratch.zeros();
        Kernels.scatter(values, founders, totals);
        return totals;
    }

    void write(StateWriter out) {
        out.indices(founders);
    }

    void read(StateReader in) {
        in.indices(founders);
    }
}
