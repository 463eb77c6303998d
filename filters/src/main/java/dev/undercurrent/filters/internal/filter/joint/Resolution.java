package dev.undercurrent.filters.internal.filter.joint;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** How finely one value is measured. It keeps a constant or a coarsely rounded sensor from being taken for a perfect one. */
final class Resolution {
    /** A first change is taken for one last digit only up to this share of the value, or up to 1 between whole numbers. */
    private static final double LARGEST_DIGIT_SHARE = 0.25;

    /** No noise is a smaller share of its value than this, as arithmetic has rounding errors too. */
    private static final double LEAST_NOISE_SHARE = 1e-12;

    /** Squares and their ratios stay within the range of a double if no variance is smaller. */
    private static final double LEAST_VARIANCE = 1e-100;

    /** The share of ticks that change is taken over about this many. */
    private static final int MEMORY = 200;

    /** A value that changes at this share of its ticks has noise of its own that spans its last digit. */
    private static final double CHANGES_WHEN_NOISY = 0.8;

    /** The usual move is taken over about this many, and one counts as at most this many times the usual, or as a large last digit. */
    private static final int MOVES_MEMORY = 30;

    private static final double CLIP = 4;

    /** The standard deviation of a rounding error is 0.29 of the last digit. A little more keeps a flip of that digit from standing out. */
    private static final double MEAN_SHARE = 0.35;

    private double last = Double.NaN;

    /** The smallest change so far, and the root mean square of the latest. Both are 0 while there has been none. */
    private double digit;

    private double move;
    private double changeShare;
    private int count;
    private int changes;

    /** Takes note of what a value shows of the last digit, before it is judged. Doing so again changes nothing. */
    void preview(double y) {
        double change = Math.abs(y - last);
        if (change > 0 && digit > 0) {
            digit = Math.min(digit, change);
        } else if (change > 0) {
            boolean whole = y == Math.rint(y) && last == Math.rint(last);
            double largest = Math.max(whole ? 1 : 0, LARGEST_DIGIT_SHARE * Math.abs(last));
            digit = largest > 0 ? Math.min(change, largest) : change;
            move = digit;
        }
    }

    /** Only a {@code usual} value says how often the sensor moves, so that one which is stuck is not taken for a coarse one. */
    void observe(double y, boolean usual) {
        preview(y);
        if (usual && !Double.isNaN(last)) {
            count = Math.min(count + 1, MEMORY);
            changeShare += ((y == last ? 0 : 1) - changeShare) / count;
        }
        if (usual && Math.abs(y - last) > 0) {
            changes = Math.min(changes + 1, MOVES_MEMORY);
            double change = Math.min(Math.abs(y - last), Math.max(CLIP * move, LARGEST_DIGIT_SHARE * Math.abs(last)));
            move = Math.sqrt(move * move + (change * change - move * move) / changes);
        }
        last = y;
    }

    /** The size of a move, for a value that seldom makes one. It falls to 0 for one that has noise of its own. */
    private double coarseness() {
        return move * Math.max(0, 1 - changeShare / CHANGES_WHEN_NOISY);
    }

    /** That of rounding. */
    double leastVariance() {
        double arithmetic = Double.isNaN(last) ? 0 : LEAST_NOISE_SHARE * last;
        double unit = Math.max(digit, coarseness());
        return Math.max(LEAST_VARIANCE, Math.max(arithmetic * arithmetic, unit * unit / 12));
    }

    /** The rounding error of a value that seldom moves does not average out, so a mean of many is still uncertain by part of a move. */
    double leastSdOfMean() {
        return MEAN_SHARE * coarseness();
    }

    void write(StateWriter out) {
        out.real(last);
        out.real(digit);
        out.real(move);
        out.real(changeShare);
        out.int32(changes);
        out.int32(count);
    }

    void read(StateReader in) {
        last = in.real();
        digit = in.real();
        move = in.real();
        changeShare = in.real();
        changes = in.int32();
        count = in.int32();
    }
}
