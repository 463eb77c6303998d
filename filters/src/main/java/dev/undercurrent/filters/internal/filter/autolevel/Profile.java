package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Sums;

/**
 * The shape of one season, as an average of many turns. It is learned as in the method of Holt and Winters: each tick moves the values near
 * its phase towards what a slow baseline leaves unexplained.
 */
final class Profile {
    /** How much a value counts. */
    enum Trust {
        /** It is part of an incident. Only a first turn takes it, as that cannot yet tell an incident from a weekend. */
        NONE,
        /** A large residual is clipped. */
        CLIPPED,
        /** It has come at this time before, or is surely usual, so it counts in full. */
        FULL
    }

    /** A value is an average over about this many turns. A longer memory would cut the noise by at most 5%. */
    private static final double TURNS = 10;

    /** The baseline follows with a delay of this share of the period, which leaves it 30% of the slowest wave to mistake for a trend. */
    private static final double BASELINE_DELAY = 0.5;

    /** Once the shape is known, a residual counts for at most this many average ones, so that a shift of the level leaves little mark. */
    private static final double CLIP = 4;

    /** A shape gets the benefit of the doubt for this many turns. After that its variance must be that many times what chance leaves. */
    private static final double TRIAL_TURNS = 3;

    private static final double BEYOND_CHANCE = 2;

    /** The days of a random walk seldom leave this many times as much. */
    private static final double FAR_BEYOND_CHANCE = 10;

    static final int BYTES_PER_BIN = Double.BYTES + Float.BYTES;

    private final Bins bins;
    private final double[] values;

    /** The turns that each value is an average of. */
    private final float[] counts;

    /** NaN until there has been a tick. */
    private double baseline = Double.NaN;

    /** The baseline's average over the turns that the values are an average of. */
    private double usualBaseline;

    private double averageResidual;

    /** The turns that ticks have covered. */
    private double turns;

    Profile(int count) {
        bins = new Bins(count);
        values = new double[count];
        counts = new float[count];
    }

    /** The value at a phase from 0 to 1. */
    double at(double phase) {
        double place = phase * values.length;
        int before = (int) place;
        double first = values[bins.wrap(before)];
        return first + (place - before) * (values[bins.wrap(before + 1)] - first);
    }

    /** Roughly the variance of the value at a phase in units of the noise's, if ticks are {@code cadence} turns apart. */
    double relativeVariance(double phase, double cadence) {
        double ticksInBin = Math.max(1, 1 / (cadence * counts.length));
        return 1 / (ticksInBin * Math.max(1, counts[bins.wrap((int) (phase * counts.length + 0.5))]));
    }

    /** Takes a value that stands for {@code span} turns, and comes {@code gap} turns after the last one. */
    void learn(double phase, double span, double gap, double value, Trust trust) {
        if (trust == Trust.NONE && complete()) {
            return;
        }
        double here = at(phase);
        if (Double.isNaN(baseline)) {
            baseline = value - here;
        }
        double residual = value - here - baseline;
        double limit = turns < 2 || trust == Trust.FULL ? Double.POSITIVE_INFINITY : CLIP * averageResidual;
        double place = phase * values.length;
        double reach = bins.reach(span);
        for (int bin = (int) Math.ceil(place - reach); bin < place + reach; bin++) {
            double weight = bins.weight(bin, place, span);
            int own = bins.wrap(bin);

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
        usualBaseline += span / Math.min(turns, TURNS) * (baseline - usualBaseline);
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

    boolean onTrial() {
        return turns < TRIAL_TURNS;
    }

    /** Whether its shape is more than the noise that is left in an average of so many turns. */
    boolean shown() {
        return onTrial() || exceedsChance(BEYOND_CHANCE);
    }

    /** Whether its shape is beyond all doubt. */
    boolean marked() {
        return !onTrial() && exceedsChance(FAR_BEYOND_CHANCE);
    }

    private boolean exceedsChance(double factor) {
        double sd = Spread.SD_PER_MEAN * averageResidual;
        return variance() > factor * sd * sd / Math.min(turns, 2 * TURNS);
    }

    private double variance() {
        double mean = Sums.sum(values) / values.length;
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return squares / values.length;
    }

    double usualBaseline() {
        return usualBaseline;
    }

    void assumeUsualBaseline(double stored) {
        usualBaseline = stored;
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
        usualBaseline = Double.isNaN(baseline) ? 0 : baseline;
    }
}
