package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.math.Sums;

/** Values at evenly spaced phases of a turn, with straight lines between them. */
final class Curve {
    final double[] values;

    Curve(int bins) {
        values = new double[bins];
    }

    /** The value at a phase from 0 to 1. */
    double at(double phase) {
        double place = phase * values.length;
        int before = (int) place;
        return values[wrap(before)] + (place - before) * (values[wrap(before + 1)] - values[wrap(before)]);
    }

    int wrap(int bin) {
        return bin >= values.length ? bin - values.length : bin < 0 ? bin + values.length : bin;
    }

    /** How far a tick that stands for {@code span} turns is spread: over the bins up to its neighbours. */
    double reach(double span) {
        return Math.max(1, span * values.length);
    }

    /** The share of a turn that such a tick gives to a bin. It falls in a straight line with the distance from the tick's place. */
    double weight(int bin, double place, double span) {
        double reach = reach(span);
        return (1 - Math.abs(bin - place) / reach) * (span * values.length) / reach;
    }

    /** The variance of the values around their mean. */
    double variance() {
        double mean = Sums.sum(values) / values.length;
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return squares / values.length;
    }
}
