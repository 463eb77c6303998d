package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.Arrays;

/** Each particle's ancestor at some earlier step, in two bytes where that is enough. */
final class Ancestors {

    private final char[] low;

    /** Empty if there are at most 65,536 particles. */
    private final byte[] high;

    /** Each particle as its own ancestor. */
    Ancestors(int size) {
        low = new char[size];
        high = new byte[bytes(size) > Character.BYTES ? size : 0];
        restart();
    }

    static int bytes(int size) {
        return size > 1 << Character.SIZE ? 3 : 2;
    }

    void restart() {
        try (Scratch scratch = Scratch.open(low.length)) {
            int[] own = scratch.indices();
            Kernels.identity(own);
            set(own);
        }
    }

    void set(int[] ancestors) {
        for (int i = 0; i < low.length; i++) {
            low[i] = (char) ancestors[i];
        }
        for (int i = 0; i < high.length; i++) {
            high[i] = (byte) (ancestors[i] >> Character.SIZE);
        }
    }

    private int get(int particle) {
        return high.length == 0 ? low[particle] : low[particle] | high[particle] << Character.SIZE;
    }

    /** Gives each child its parent's ancestor. */
    void inherit(int[] parents) {
        try (Scratch scratch = Scratch.open(low.length)) {
            int[] inherited = scratch.indices();
            for (int i = 0; i < inherited.length; i++) {
                inherited[i] = get(parents[i]);
            }
            set(inherited);
        }
    }

    /** The sum of {@code values} over each ancestor's descendants. */
    double[] totals(double[] values, Scratch scratch) {
        double[] totals = scratch.zeros();
        // Relatives are neighbours, so four far-apart runs are added in turn, and none waits on its own last sum.
        int run = values.length / 4;
        for (int i = 0; i < run; i++) {
            totals[get(i)] += values[i];
            totals[get(i + run)] += values[i + run];
            totals[get(i + 2 * run)] += values[i + 2 * run];
            totals[get(i + 3 * run)] += values[i + 3 * run];
        }
        for (int i = 4 * run; i < values.length; i++) {
            totals[get(i)] += values[i];
        }
        return totals;
    }

    void write(StateWriter out) {
        try (Scratch scratch = Scratch.open(low.length)) {
            int[] all = scratch.indices();
            Arrays.setAll(all, this::get);
            out.indices(all);
        }
    }

    void read(StateReader in) {
        set(in.indices(new int[low.length]));
    }
}
