package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;
import java.util.Objects;

/** What a series' raw values show with no model: how far they usually move, how they are rounded, and whether they are stuck. */
final class Readings {
    /** This many of the latest changes that were not zero are kept. */
    static final int CHANGES = 15;

    static final double LEAST_VARIANCE = 1e-200;

    /** Half of all normal values lie within this many standard deviations of their mean. */
    private static final double MEDIAN_ABSOLUTE_NORMAL = 0.6745;

    private static final String ROUNDING = "rounding";
    private static final String MOVES = "moves";

    private double[] changes = {};
    private double last = Double.NaN;
    private double roundingVariance;

    /** The changes in a row up to the latest one, counted up to {@link #CHANGES}. */
    private int movesInARow;

    private boolean repeated;

    /** Takes the next value, and returns whether it differs from the one before. */
    boolean add(double y) {
        double change = Math.abs(y - last);
        last = y;
        if (change == 0) {
            // A repeat shows that readings are rounded: to its last decimal digit, or to any smaller change.
            double unit = Math.min(lastDigit(y), Arrays.stream(changes).min().orElse(1));
            roundingVariance = Math.max(LEAST_VARIANCE, unit * unit / 12);
            repeated = true;
        }
        if (!(change > 0)) {
            return false;
        }
        if (change * change / 12 < roundingVariance) {
            roundingVariance = Math.max(LEAST_VARIANCE, change * change / 12);
        }
        movesInARow = repeated ? 1 : Math.min(movesInARow + 1, CHANGES);
        repeated = false;
        changes = Arrays.copyOfRange(changes, changes.length < CHANGES ? 0 : 1, changes.length + 1);
        changes[changes.length - 1] = change;
        return true;
    }

    /** The largest power of ten, up to 1, of which the value is a multiple, looking at no more than nine of its digits. */
    private static double lastDigit(double y) {
        double unit = 1;
        while (Math.abs(y / unit - Math.rint(y / unit)) > 1e-9 * Math.abs(y / unit) && unit > 1e-100) {
            unit /= 10;
        }
        return unit;
    }

    /** The number of changes that are kept. */
    int changeCount() {
        return changes.length;
    }

    /** The standard deviation of a change, from the median of the latest, so that wild ones don't count. */
    double changeSd() {
        double[] sorted = changes.clone();
        Arrays.sort(sorted);
        return Math.max(1e-100, sorted[(sorted.length - 1) / 2] / MEDIAN_ABSOLUTE_NORMAL);
    }

    /** A twelfth of the square of the readings' resolution, once one has been repeated; until then 0. No noise is smaller. */
    double roundingVariance() {
        return roundingVariance;
    }

    /**
     * The part of the rounding's variance that no number of readings averages out, given the variance of all their noise. It is whole for
     * a steady sensor. Noise of variance v before rounding to a unit u shrinks it by exp(−4π²v/u²), the first term of its Fourier series.
     */
    double lastingRoundingVariance(double noiseVariance) {
        if (roundingVariance == 0) {
            return 0;
        }
        double beforeRounding = Math.max(0, noiseVariance - roundingVariance);
        return roundingVariance * StrictMath.exp(-4 * Math.PI * Math.PI * beforeRounding / (12 * roundingVariance));
    }

    /** Whether the latest change ended a run of repeats. It is then a step of the level, and no measure of the noise. */
    boolean stepped() {
        return movesInARow == 1 && roundingVariance > 0;
    }

    /** Whether the next value repeats the one to which the series has just stepped. */
    boolean confirmsStep(double y) {
        return stepped() && !repeated && y == last;
    }

    /** Whether a series that moved at every tick has stopped. Its repeats then say nothing about its noise. */
    boolean stuck() {
        return repeated && movesInARow == CHANGES;
    }

    /** Takes over what another has learned, but not its last value. */
    void inherit(Readings other) {
        changes = other.changes;
        roundingVariance = other.roundingVariance;
    }

    void write(StateWriter out) {
        out.vector(changes);
        out.real(last);
        out.section(ROUNDING, body -> body.real(roundingVariance));
        out.section(MOVES, body -> {
            body.int32(movesInARow);
            body.flag(repeated);
        });
    }

    void read(StateReader in) {
        changes = Objects.requireNonNullElse(in.vector(), changes);
        last = in.real();
        in.section(ROUNDING, body -> roundingVariance = body.real());
        in.section(MOVES, body -> {
            movesInARow = body.int32();
            repeated = body.flag();
        });
    }
}
