package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/** The forecasts that rest on one shape, one for each of its {@link Smoothers}, and how large their errors have been in each band. */
final class Candidates {
    private static final int COUNT = Smoothers.COUNT;

    /** Errors are in standard deviations of the average's, whose own mean error is 0.8. Newcomers start worse, and so have a small say. */
    private static final float FIRST_ERROR = 1;

    /** An error counts for at most this much, and a mean error for at least that much. */
    private static final double LARGEST_ERROR = 30;

    private static final double LEAST_ERROR = 1e-3;

    /** A distance is kept in two bytes, in this many parts of a standard deviation. Zero stands for none. */
    private static final double PARTS = 500;

    private static final int MIDDLE = 1 << 15;

    final Shape shape;
    final Smoothers smoothers = new Smoothers();

    /** For each band, the mean absolute error of each candidate. */
    private float[] errors = {};

    /** For each probe that waits to be scored, how far each candidate lay from it. */
    private char[] distances = {};

    Candidates(Shape shape, int bands) {
        this.shape = shape;
        open(bands);
    }

    /** Makes room for more bands. A new band starts with the errors of the one before. */
    void open(int bands) {
        int known = errors.length;
        errors = Arrays.copyOf(errors, bands * COUNT);
        for (int at = known; at < errors.length; at++) {
            errors[at] = at < COUNT ? FIRST_ERROR : errors[at - COUNT];
        }
        distances = Arrays.copyOf(distances, bands * Band.PROBES * COUNT);
    }

    /** The weight of a candidate in a band: its mean error to the power −12, so that one that errs a fifth more has a ninth of the say. */
    double weight(int band, int smoother) {
        double error = errors[band * COUNT + smoother] + LEAST_ERROR;
        double cube = error * error * error;
        return 1 / (cube * cube * (cube * cube));
    }

    /** Remembers how far one candidate lay from a probe. */
    void note(int band, int place, int smoother, double distance) {
        int parts = (int) Math.rint(distance * PARTS);
        distances[(band * Band.PROBES + place) * COUNT + smoother] =
                (char) (MIDDLE + Math.max(1 - MIDDLE, Math.min(parts, MIDDLE - 1)));
    }

    /** Takes the error of a probe, and moves each candidate's mean error this share of the way to its own. */
    void score(int band, int place, double error, double gain) {
        for (int s = 0; s < COUNT; s++) {
            char stored = distances[(band * Band.PROBES + place) * COUNT + s];
            if (stored != 0) {
                double own = Math.abs(error - (stored - MIDDLE) * (1 / PARTS));
                int at = band * COUNT + s;
                errors[at] += (float) (gain * ((own < LARGEST_ERROR ? own : LARGEST_ERROR) - errors[at]));
            }
        }
    }

    void write(StateWriter out) {
        smoothers.write(out);
        out.floats(errors);
        out.chars(distances);
    }

    /** Reads into candidates that have as many bands open as those that were written. */
    void read(StateReader in) {
        smoothers.read(in);
        in.floats(errors);
        in.chars(distances);
    }
}
