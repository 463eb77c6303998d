package dev.undercurrent.bench;

import java.util.Arrays;

/** The median of some figures, and their range. */
record Spread(double median, double least, double most) {
    static Spread of(double... figures) {
        double[] sorted = Arrays.stream(figures).sorted().toArray();
        int last = sorted.length - 1;
        return new Spread((sorted[last / 2] + sorted[(last + 1) / 2]) / 2, sorted[0], sorted[last]);
    }

    Spread times(double factor) {
        return new Spread(median * factor, least * factor, most * factor);
    }

    String range() {
        return least == most ? "" : Table.digits(least) + " to " + Table.digits(most);
    }
}
