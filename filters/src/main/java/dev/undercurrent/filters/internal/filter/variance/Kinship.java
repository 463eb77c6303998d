package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.Arrays;

/**
 * How closely each particle is related to the next. Resampling keeps the order of the parents, so the descendants of any ancestor
 * are neighbours, and one number for each particle describes the families at every lag.
 */
final class Kinship {
    /** For each particle, over how many of the latest resamplings the next has other ancestors. The last ends a family at any lag. */
    private final char[] depths;

    /** A bit for the last particle of each family at {@link #markedLag}. Most steps ask for the same families again. */
    private final long[] marks;

    /** −1 if the marks are out of date. */
    private int markedLag = -1;

    Kinship(int size) {
        depths = new char[size];
        marks = new long[(size + Long.SIZE - 1) / Long.SIZE];
        restart();
    }

    void restart() {
        markedLag = -1;
        Arrays.fill(depths, (char) 0);
        depths[depths.length - 1] = Character.MAX_VALUE;
    }

    /** Takes note of a resampling, whose parents are in rising order. No depth passes {@code most}. */
    void resampled(int[] parents, int most) {
        markedLag = -1;
        try (Scratch scratch = Scratch.open(depths.length)) {
            int[] children = scratch.indices();
            int[] next = scratch.indices();
            Arrays.fill(children, 0);
            Arrays.fill(next, 0);
            for (int parent : parents) {
                children[parent]++;
            }
            // The gap from a parent's last child to the next child is the widest gap between their parents, plus one.
            int last = -1;
            for (int parent = 0; parent < depths.length; parent++) {
                last += children[parent];
                if (last >= 0) {
                    next[last] = Math.max(next[last], depths[parent] + 1);
                }
            }
            for (int i = 0; i < depths.length - 1; i++) {
                depths[i] = (char) Math.min(next[i], most);
            }
        }
    }

    /** Fills {@code ends} with the last particle of each family at a lag, and returns their number. */
    int families(int lag, int[] ends) {
        if (lag != markedLag) {
            mark(lag);
        }
        int count = 0;
        for (int word = 0; word < marks.length; word++) {
            for (long bits = marks[word]; bits != 0; bits &= bits - 1) {
                ends[count++] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
            }
        }
        return count;
    }

    private void mark(int lag) {
        for (int word = 0; word < marks.length; word++) {
            long bits = 0;
            for (int i = Math.min(depths.length, (word + 1) * Long.SIZE) - 1; i >= word * Long.SIZE; i--) {
                // The sign bit stands for a comparison, whose outcome the CPU could not predict.
                bits = 2 * bits + ((lag - 1 - depths[i]) >>> 31);
            }
            marks[word] = bits;
        }
        markedLag = lag;
    }

    /** The same, given the families at a shorter lag, which it overwrites. */
    int merge(int lag, int[] ends, int families) {
        int count = 0;
        for (int k = 0; k < families; k++) {
            int end = ends[k];
            ends[count] = end;
            count += (lag - 1 - depths[end]) >>> 31;
        }
        return count;
    }

    void write(StateWriter out) {
        out.chars(depths);
    }

    void read(StateReader in) {
        markedLag = -1;
        in.chars(depths);
    }

    /** Reads the other form, which has every particle's ancestor at each lag in turn. */
    void readAncestors(StateReader in) {
        markedLag = -1;
        int[] ancestors = new int[depths.length];
        for (char lag = 1; in.hasMore(); lag++) {
            in.indices(ancestors);
            for (int i = 0; i < depths.length - 1; i++) {
                depths[i] = ancestors[i] != ancestors[i + 1] ? lag : depths[i];
            }
        }
    }
}
