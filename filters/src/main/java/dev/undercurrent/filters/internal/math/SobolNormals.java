package dev.undercurrent.filters.internal.math;

import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * A generator whose columns of normals are the successive coordinates of a scrambled Sobol set. Single draws, and any
 * columns beyond the set's, are pseudo-random.
 */
public final class SobolNormals extends Rng {
    /** Quantiles are interpolated from a table, to within 2e-5, except in this many intervals at each end. */
    private static final int TAIL_INTERVALS = 32;

    private static final int TABLE_BITS = 12;
    private static final double[] QUANTILES = IntStream.rangeClosed(0, 1 << TABLE_BITS)
            .mapToDouble(i -> Normal.quantile((double) i / (1 << TABLE_BITS)))
            .toArray();

    private final int[][] points;
    private int coordinate;

    public SobolNormals(int[][] points) {
        super(0);
        this.points = points;
    }

    /** The first points of the Sobol sequence in their natural order, as columns of 32-bit fractions. */
    public static int[][] points(int dimension, int count) {
        int[][] points = new int[dimension][count];
        SobolSequenceGenerator sequence = new SobolSequenceGenerator(dimension);
        // The generator goes in Gray-code order, which stays within each power of two.
        for (int index = 0; index < Integer.highestOneBit(count - 1) * 2; index++) {
            double[] point = sequence.nextVector();
            int natural = index ^ (index >>> 1);
            for (int c = 0; c < dimension && natural < count; c++) {
                points[c][natural] = (int) (long) (point[c] * 0x1p32);
            }
        }
        return points;
    }

    public void scramble(long seed) {
        reseed(seed, Purpose.FILTER);
        coordinate = 0;
    }

    @Override
    public void normals(double[] out) {
        if (coordinate == points.length || out.length != points[0].length) {
            super.normals(out);
            return;
        }
        int[] column = points[coordinate++];
        long key = nextLong();
        long multipliers = nextLong();
        for (int i = 0; i < out.length; i++) {
            // With the digits reversed, sums and even products change each digit by those above it alone, as Owen's
            // scrambling does: every point becomes uniform, and the set stays as even as it was.
            int digits = Integer.reverse(column[i]) + (int) key;
            digits ^= digits * ((int) multipliers & -2);
            digits += (int) (key >>> 32);
            digits ^= digits * ((int) (multipliers >>> 32) & -2);
            out[i] = quantile(Integer.reverse(digits));
        }
    }

    private static double quantile(int fraction) {
        int interval = fraction >>> (32 - TABLE_BITS);
        double position = ((double) Integer.toUnsignedLong(fraction) + 0.5) * 0x1p-32;
        if (interval < TAIL_INTERVALS || interval >= (1 << TABLE_BITS) - TAIL_INTERVALS) {
            return Normal.quantile(position);
        }
        return QUANTILES[interval]
                + (position * (1 << TABLE_BITS) - interval) * (QUANTILES[interval + 1] - QUANTILES[interval]);
    }
}
