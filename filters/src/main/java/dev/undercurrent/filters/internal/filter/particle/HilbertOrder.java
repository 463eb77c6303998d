package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;

/** Orders particles along a Hilbert curve, so that neighbours in the order are neighbours in space. */
final class HilbertOrder {
    private static final int INDEX_BITS = 20;
    private static final int KEY_BITS = 42;

    /** Comparing fewer keys than this is faster than counting their digits. */
    private static final int FEW_KEYS = 100;

    /** The counts of this many bits' digits stay in the fastest cache. */
    private static final int MAX_DIGIT_BITS = 10;

    private HilbertOrder() {}

    static void sort(double[][] states, int[] order) {
        int dimension = Math.min(states.length, KEY_BITS / 2);
        // A few more cells than particles tell all of them apart that matter.
        int bits = dimension == 1
                ? 30
                : Math.min(KEY_BITS / dimension, (38 - Integer.numberOfLeadingZeros(order.length)) / dimension + 1);
        long[] keys = new long[order.length];
        try (Scratch scratch = Scratch.open(order.length)) {
            double[][] cells = scratch.columns(dimension);
            for (int c = 0; c < dimension; c++) {
                squash(states[c], 1 << bits, cells[c]);
            }
            int[] cell = new int[dimension];
            for (int i = 0; i < keys.length; i++) {
                for (int c = 0; c < dimension; c++) {
                    cell[c] = (int) cells[c][i];
                }
                keys[i] = (dimension == 1 ? cell[0] : distance(cell, bits)) << INDEX_BITS | i;
            }
        }
        long[] sorted = sortByDistance(keys, dimension * bits);
        Arrays.setAll(order, i -> (int) (sorted[i] & ((1 << INDEX_BITS) - 1)));
    }

    /** A radix sort, which is stable, so particles at one distance stay in the order of their indices. It overwrites the keys. */
    private static long[] sortByDistance(long[] keys, int distanceBits) {
        if (keys.length < FEW_KEYS) {
            Arrays.sort(keys);
            return keys;
        }
        // With about as many digits as keys, neither the digits nor the passes cost much.
        int digitBits = Math.min(MAX_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(keys.length));
        int mask = (1 << digitBits) - 1;
        int[] starts = new int[mask + 2];
        long[] from = keys;
        long[] to = new long[keys.length];
        for (int shift = INDEX_BITS; shift < INDEX_BITS + distanceBits; shift += digitBits) {
            Arrays.fill(starts, 0);
            for (long key : from) {
                starts[((int) (key >>> shift) & mask) + 1]++;
            }
            for (int digit = 0; digit < mask; digit++) {
                starts[digit + 1] += starts[digit];
            }
            for (long key : from) {
                to[starts[(int) (key >>> shift) & mask]++] = key;
            }
            long[] spare = from;
            from = to;
            to = spare;
        }
        return from;
    }

    /** Maps a column into [0, cells) by the logistic function of its standard scores. */
    private static void squash(double[] x, int cells, double[] out) {
        Kernels.affine(x, 1, -Sums.sum(x) / x.length, out);
        Elementary.exp(out, -1 / Math.sqrt(Sums.sumOfSquares(out) / x.length + Double.MIN_NORMAL), 0, out);
        for (int i = 0; i < out.length; i++) {
            out[i] = (cells - 1e-3) / (1 + out[i]);
        }
    }

    /** How far along the curve a cell lies, by the method of Skilling (2004). The cell is overwritten. */
    static long distance(int[] cell, int bits) {
        // From the coarsest level down, undo the reflections and exchanges of axes that orient each sub-cube.
        for (int level = bits - 1; level > 0; level--) {
            int finer = (1 << level) - 1;
            for (int axis = 0; axis < cell.length; axis++) {
                boolean upper = (cell[axis] >> level & 1) == 1;
                int flip = upper ? finer : (cell[0] ^ cell[axis]) & finer;
                cell[0] ^= flip;
                cell[axis] ^= upper ? 0 : flip;
            }
        }
        // What is left, with its digits interleaved, is the distance's Gray code.
        long distance = 0;
        for (int level = bits - 1; level >= 0; level--) {
            for (int coordinate : cell) {
                distance = distance << 1 | ((distance ^ (coordinate >> level)) & 1);
            }
        }
        return distance;
    }
}
