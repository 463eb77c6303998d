package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/** The forecasts that rest on one shape, one for each of its {@link Smoothers}, and how large their errors have been in each band. */
final class Candidates {
    private static final int COUNT = Smoothers.COUNT;

    /** Newcomers start with this many times the loss of the average, and so have hardly a say. */
    private static final double FIRST_LOSS = 2.5;

    /** An error's square counts up to this many standard deviations. */
    private static final double LARGEST_SQUARED = 8;

    /** In a band that has not scored them, their loss is taken to be at least this many times that of the average. */
    private static final double UNPROVEN = 1.5;

    /** Such a guess counts for this many probes. */
    private static final int GUESS_PROBES = 6;

    /** An error counts for at most this much, and a mean loss for at least that much. */
    private static final double LARGEST_ERROR = 30;

    private static final double LEAST_LOSS = 1e-3;

    /** A distance is kept in two bytes, in this many parts of a standard deviation. Zero stands for none. */
    private static final double PARTS = 500;

    private static final int MIDDLE = 1 << 15;

    final Shape shape;
    final Smoothers smoothers = new Smoothers();

    /** For each band, the mean loss of each candidate. */
    private float[] losses = {};

    /** The furthest band in which they have been scored. Those beyond it go by its losses. */
    private int proven;

    /** For each band, how many of its probes they have had a part in, up to the most that a byte holds. */
    private final byte[] scored = new byte[Horizons.BANDS];

    /** For each probe that waits to be scored, how far each candidate lay from it. */
    private char[] distances = {};

    /** {@code usualLoss} is that of the average one step ahead. */
    Candidates(Shape shape, int bands, double usualLoss) {
        this.shape = shape;
        open(bands);
        Arrays.fill(losses, (float) (FIRST_LOSS * Math.max(1, usualLoss)));
    }

    /** Makes room for more bands. */
    void open(int bands) {
        losses = Arrays.copyOf(losses, bands * COUNT);
        distances = Arrays.copyOf(distances, bands * Band.PROBES * COUNT);
    }

    /** The weight of a candidate in a band: its mean loss to the power −12, so that one that loses a fifth more has a ninth of the say. */
    double weight(int band, int smoother, double usualLoss) {
        double error = meanLoss(band, smoother, usualLoss) + LEAST_LOSS;
        double cube = error * error * error;
        return 1 / (cube * cube * (cube * cube));
    }

    /** Where it has not been scored yet, it is taken to be worse than the average is there. */
    private double meanLoss(int band, int smoother, double usualLoss) {
        return band <= proven
                ? losses[band * COUNT + smoother]
                : Math.max(losses[proven * COUNT + smoother], UNPROVEN * usualLoss);
    }

    /**
     * The size of an error in standard deviations, plus its square. By size alone, a forecast that stays at the last of some rare counts would
     * seem as good as their mean.
     */
    static double loss(double error) {
        double size = Math.abs(error);
        double squared = size < LARGEST_SQUARED ? size : LARGEST_SQUARED;
        return (size < LARGEST_ERROR ? size : LARGEST_ERROR) + squared * squared;
    }

    /** Remembers how far one candidate lay from a probe. */
    void note(int band, int place, int smoother, double distance) {
        int parts = (int) Math.rint(distance * PARTS);
        distances[(band * Band.PROBES + place) * COUNT + smoother] =
                (char) (MIDDLE + Math.max(1 - MIDDLE, Math.min(parts, MIDDLE - 1)));
    }

    /** Takes the error of a probe, and moves each candidate's mean loss this share of the way to its own. */
    void score(int band, int place, double error, double gain, double usualLoss) {
        int first = (band * Band.PROBES + place) * COUNT;
        if (distances[first] == 0) {
            return;
        }
        for (; proven < band; proven++) {
            for (int s = 0; s < COUNT; s++) {
                losses[(proven + 1) * COUNT + s] = (float) meanLoss(band, s, usualLoss);
            }
        }
        // A guess at their loss soon makes way for what they show, however long the band's own memory has grown.
        double share = scored[band] < Byte.MAX_VALUE ? Math.max(gain, 1.0 / (GUESS_PROBES + scored[band]++)) : gain;
        for (int s = 0; s < COUNT; s++) {
            double loss = loss(error - (distances[first + s] - MIDDLE) * (1 / PARTS));
            losses[band * COUNT + s] += (float) (share * (loss - losses[band * COUNT + s]));
        }
    }

    void write(StateWriter out) {
        smoothers.write(out);
        out.int8(proven);
        out.raw(scored);
        out.floats(losses);
        out.chars(distances);
    }

    /** Reads into candidates that have as many bands open as those that were written. */
    void read(StateReader in) {
        smoothers.read(in);
        proven = in.int8();
        for (int band = 0; band < scored.length; band++) {
            scored[band] = (byte) in.int8();
        }
        in.floats(losses);
        in.chars(distances);
    }
}
