package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/** One band of horizons: its <em>probes</em>, which are forecasts made only to be scored when their time comes, and how far they erred. */
final class Band {
    /** This many probes wait at a time. More would add little, as neighbours err alike. */
    static final int PROBES = 4;

    /** Errors are averaged over at least this many probes, and at least this many steps. */
    private static final double LEAST_PROBES = 40;

    private static final double LEAST_STEPS = 300;

    /** A guess at the scale counts for this many probes. */
    private static final double GUESS_PROBES = 4;

    /** Errors that are in doubt count for this many. */
    private static final double DOUBTED_PROBES = 1;

    /** One error counts for at most this many usual ones. */
    private static final double CLIP = 10;

    /** For each probe, the time that it is for, which is NaN while its place is free, and its mean and scale. */
    final double[] targets = new double[PROBES];

    final double[] means = new double[PROBES];
    final double[] scales = new double[PROBES];

    /** The time from which the next probe may be made. */
    double due;

    /** The mean loss of the probes. */
    double loss;

    private double scale;
    private double scored;

    Band() {
        dropProbes();
    }

    void dropProbes() {
        Arrays.fill(targets, Double.NaN);
        due = Double.NEGATIVE_INFINITY;
    }

    /** Lets new errors soon replace those so far, and drops the probes that wait. */
    void doubt() {
        dropProbes();
        loss = 0;
        scored = Math.min(scored, DOUBTED_PROBES);
    }

    /** A free place for a probe, or −1. */
    int free() {
        for (int place = 0; place < PROBES; place++) {
            if (Double.isNaN(targets[place])) {
                return place;
            }
        }
        return -1;
    }

    double scored() {
        return scored;
    }

    /** The share that the next probe gets in a mean error. The k-th weighs as k does, since early ones were made when little was known. */
    double gain(double middle) {
        double memory = Math.max(LEAST_PROBES, LEAST_STEPS * Math.min(1, PROBES / middle));
        return Math.max(1 / memory, 2 / (scored + GUESS_PROBES));
    }

    /** The standard deviation that the mean absolute error implies, drawn towards a guess while there are few probes. */
    double scale(double guess) {
        return (scored * scale + GUESS_PROBES * guess) / (scored + GUESS_PROBES);
    }

    /** Takes an error, and the size that is usual for one. */
    void learn(double error, double usual, double gain) {
        double size = Spread.SD_PER_MEAN * Math.min(Math.abs(error), CLIP * usual);
        scored++;
        scale += Math.max(gain, 1 / scored) * (size - scale);
    }

    void write(StateWriter out) {
        out.doubles(new double[][] {targets, means, scales, {due, loss, scale, scored}});
    }

    void read(StateReader in) {
        in.doubles(new double[][] {targets, means, scales});
        due = in.real();
        loss = in.real();
        scale = in.real();
        scored = in.real();
    }
}
