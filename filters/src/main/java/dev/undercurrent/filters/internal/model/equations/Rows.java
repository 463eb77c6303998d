package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.math.Sums;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Finds and mends the rows of particles for which an equation has no value. */
final class Rows {
    /** Beyond this magnitude the squares that every filter takes could overflow. */
    static final double LARGEST = 1e100;

    private Rows() {}

    /** The rows that hold NaN or an overflow in any column. */
    static BitSet unusable(double[]... columns) {
        BitSet rows = new BitSet(0);
        for (double[] column : columns) {
            if (!(Sums.sumOfSquares(column) < LARGEST * LARGEST)) {
                IntStream.range(0, column.length)
                        .filter(i -> !(Math.abs(column[i]) <= LARGEST))
                        .forEach(rows::set);
            }
        }
        return rows;
    }

    /** Overwrites each unusable row with another that is usable, if any is, and returns which they were. */
    static BitSet mend(double[]... columns) {
        BitSet rows = unusable(columns);
        int size = columns[0].length;
        int source = -1;
        for (int row = rows.nextSetBit(0); row >= 0 && rows.nextClearBit(0) < size; row = rows.nextSetBit(row + 1)) {
            source = rows.nextClearBit(source + 1) < size ? rows.nextClearBit(source + 1) : rows.nextClearBit(0);
            for (double[] column : columns) {
                column[row] = column[source];
            }
        }
        return rows;
    }

    /** Raises log-densities to a floor, and sets those that are undefined to it. Returns the rows of the latter. */
    static BitSet floor(double[] logDensities, double floor) {
        BitSet undefined = new BitSet(0);
        if (!Double.isFinite(Sums.sum(logDensities))) {
            for (int i = 0; i < logDensities.length; i++) {
                undefined.set(i, !(logDensities[i] < Double.POSITIVE_INFINITY));
                logDensities[i] = undefined.get(i) ? floor : Math.max(logDensities[i], floor);
            }
        }
        return undefined;
    }
}
