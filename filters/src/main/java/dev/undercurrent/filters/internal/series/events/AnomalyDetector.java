package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds what is rare in one observed value by its own past. A probability under the model would not do: real series keep breaking their
 * models in ways that are usual for them, and some incidents come so smoothly that each tick is well predicted.
 */
final class AnomalyDetector {
    /** The ways in which a series can stand out. Each is a statistic that has to exceed its own {@link Extremes} by a margin. */
    enum Sign {
        /** The error in units of its predicted standard deviation, which finds a small upset in a quiet hour. It has the heaviest tail. */
        SCALED_ERROR(1.4),
        /** The error itself, which finds a large one in a spell that the filter knows to be noisy. */
        ERROR(1.2),
        /** A short average of the distance from the long-run level, which finds a drift. */
        DISTANCE(1.2),
        /** The length of a run of identical values, which finds a stuck sensor. */
        REPEATS(3);

        private final double margin;

        Sign(double margin) {
            this.margin = margin;
        }
    }

    private static final Sign[] SIGNS = Sign.values();

    /** The memories, in ticks, of the short average and of the long-run level. */
    private static final int SHORT = 15;

    private static final int LONG = 200;

    /** A few ticks say little about what is rare, so margins are doubled at this age, and wider still before it. */
    private static final double YOUNG = 150;

    /** Blocks grow to this many ticks, from single ones at the start, so that a young series has enough of them. */
    private static final int LONGEST_BLOCK = 100;

    private static final int FEWEST_BLOCKS = 8;

    /** A bar is at least this many standard deviations, which matters where nearly every prediction has been exact. */
    private static final double LOWEST_BAR = 0.1;

    /** The bar for a run of repeats is at least this long. */
    private static final int SHORTEST_RUN = 5;

    /** A drift is not judged in a series' first day, or in this many ticks if that is sooner, as it may be a daily season. */
    private static final int FIRST_TURN = 1500;

    private final Extremes[] extremes = new Extremes[SIGNS.length];
    private long count;
    private int inBlock;
    private double longRun;
    private double recentDistance;
    private double last;
    private double beforeLast;
    private int repeats;

    /** Whether the present run of repeats has stood out. */
    private boolean stuck;

    AnomalyDetector() {
        Arrays.setAll(extremes, sign -> new Extremes());
    }

    /** Takes a value and its prediction, and returns the first sign that stands out, if any does. After a gap, a large error is no sign by itself. */
    @Nullable
    Sign observe(double value, Marginal expected, double sensitivity, boolean firstDay, boolean afterGap) {
        count++;
        double error = Math.abs(value - expected.mean());
        follow(value);
        double[] statistics = {
            error / (expected.sd() + Double.MIN_NORMAL), afterGap ? 0 : error, recentDistance, repeats
        };
        boolean judgesDrift = count > (firstDay ? FIRST_TURN : LONG);
        Sign found = null;
        for (int s = 0; s < SIGNS.length; s++) {
            Sign sign = SIGNS[s];
            double bar = Math.max(
                    extremes[s].bar(),
                    sign == Sign.REPEATS ? SHORTEST_RUN : LOWEST_BAR * (sign == Sign.SCALED_ERROR ? 1 : expected.sd()));
            boolean known = sign == Sign.DISTANCE ? judgesDrift : count > FEWEST_BLOCKS;
            if (found == null && known && statistics[s] > bar && statistics[s] > bar * margin(sign, sensitivity)) {
                found = sign;
            }
            extremes[s].add(statistics[s]);
        }
        stuck = repeats > 0 && (stuck || found == Sign.REPEATS);
        if (++inBlock >= Math.min(count / FEWEST_BLOCKS, LONGEST_BLOCK)) {
            inBlock = 0;
            for (Extremes each : extremes) {
                each.close(count);
            }
        }
        return found;
    }

    /** Starts the long-run level again at a value that ends a gap, if that has moved well beyond the usual distance, and was expected to. */
    void resume(double value, Marginal expected) {
        if (count > 0
                && expected.lower() <= value
                && value <= expected.upper()
                && Math.abs(value - last) > 2 * recentDistance) {
            longRun = value;
            beforeLast = value;
        }
    }

    /** The averages take the median of the last three values, so that lone glitches do not raise the bar for a real outage. */
    private void follow(double value) {
        double median =
                count < 3 ? value : Math.max(Math.min(value, last), Math.min(Math.max(value, last), beforeLast));
        longRun += (median - longRun) / (double) Math.min(count, LONG);
        recentDistance += (Math.abs(median - longRun) - recentDistance) / (double) Math.min(count, SHORT);
        repeats = value == last && count > 1 ? Math.min(repeats, Integer.MAX_VALUE - 1) + 1 : 0;
        beforeLast = last;
        last = value;
    }

    boolean stuck() {
        return stuck;
    }

    private double margin(Sign sign, double sensitivity) {
        return StrictMath.pow(sign.margin, 1 / sensitivity) * (1 + YOUNG / (double) count);
    }

    double longRun() {
        return longRun;
    }

    void write(StateWriter out) {
        out.int64(count);
        out.int32(inBlock);
        out.real(longRun);
        out.real(recentDistance);
        out.real(last);
        out.real(beforeLast);
        out.int32(repeats);
        out.flag(stuck);
        Arrays.stream(extremes).forEach(each -> each.write(out));
    }

    void read(StateReader in) {
        count = in.int64();
        inBlock = in.int32();
        longRun = in.real();
        recentDistance = in.real();
        last = in.real();
        beforeLast = in.real();
        repeats = in.int32();
        stuck = in.flag();
        Arrays.stream(extremes).forEach(each -> each.read(in));
    }
}
