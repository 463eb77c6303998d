package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/**
 * The shape of one season, as values at evenly spaced phases with straight lines between them. It is learned as in the method of Holt
 * and Winters: each tick moves the values near its phase towards what a slow baseline leaves unexplained.
 */
final class Profile {
    /** A value is an average over about this many turns. A longer memory would cut the noise by at most 5%. */
    private static final double TURNS = 10;

    /** The baseline follows with a delay of this share of the period, which leaves it 30% of the slowest wave to mistake for a trend. */
    private static final double BASELINE_DELAY = 0.5;

    /** Once the shape is known, a residual counts for at most this many average ones, so that a shift of the level leaves little mark. */
    private static final double CLIP = 4;

    private final double[] values;

    /** The turns that each value is an average of. */
    private final float[] counts;

    /** NaN until there has been a tick. */
    private double baseline = Double.NaN;

    private double averageResidual;

    /** The turns that ticks have covered. */
    private double turns;

    Profile(int bins) {
        values = new double[bins];
        counts = new float[bins];
    }

    /** The value at a phase from 0 to 1. */
    double at(double phase) {
        double place = phase * values.length;
        int before = (int) place;
        return values[wrap(before)] + (place - before) * (values[wrap(before + 1)] - values[wrap(before)]);
    }

    private int wrap(int bin) {
        return bin >= values.length ? bin - values.length : bin < 0 ? bin + values.length : bin;
    }

    /** Roughly the variance of the value at a phase in units of the noise's, if ticks are {@code cadence} turns apart. */
    double relativeVariance(double phase, double cadence) {
        double ticksInBin = Math.max(1, 1 / (cadence * values.length));
        return 1 / (ticksInBin * Math.max(1, counts[wrap((int) (phase * values.length + 0.5))]));
    }

    /** Takes a value that stands for {@code span} turns, and comes {@code gap} turns after the last one. */
    void learn(double phase, double span, double gap, double value) {
        double here = at(phase);
        if (Double.isNaN(baseline)) {
            baseline = value - here;
        }
        double residual = value - here - baseline;
        double limit = turns < 2 ? Double.POSITIVE_INFINITY : CLIP * averageResidual;
        // A tick is spread over the bins up to its neighbours, with weights that fall in a straight line.
        double place = phase * values.length;
        double bins = span * values.length;
        double reach = Math.max(1, bins);
        for (int bin = (int) Math.ceil(place - reach); bin < place + reach; bin++) {
            double weight = (1 - Math.abs(bin - place) / reach) * bins / reach;
            int own = wrap(bin);

            double count = counts[own] + weight;
            if (weight > 0) {
                // A bin that has had less than a turn is a plain average, which owes nothing to its neighbours.
                double error =
                        counts[own] < 1 ? value - baseline - values[own] : Math.max(-limit, Math.min(residual, limit));
                values[own] += weight / count * error;
                counts[own] = (float) Math.min(count, TURNS);
            }
        }
        turns += span;
        // In the first turn there is no telling a trend from the season, so the baseline waits.
        if (turns > 1) {
            baseline += Math.min(gap / BASELINE_DELAY, 1) * residual;
            averageResidual += span / Math.min(turns - 1 + span, 2) * (Math.abs(residual) - averageResidual);
        }
    }

    /** Whether ticks have covered a whole turn. */
    boolean complete() {
        return turns >= 1;
    }

    /** Lets the level start again anywhere. */
    void forgetBaseline() {
        baseline = Double.NaN;
    }

    void write(StateWriter out) {
        out.doubles(values);
        out.floats(counts);
        out.real(baseline);
        out.real(averageResidual);
        out.real(turns);
    }

    void read(StateReader in) {
        in.doubles(values);
        in.floats(counts);
        baseline = in.real();
        averageResidual = in.real();
        turns = in.real();
    }
}
