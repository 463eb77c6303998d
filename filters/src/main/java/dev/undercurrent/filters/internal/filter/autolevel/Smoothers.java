package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/** Simple ways to carry a series forward once a shape has been taken from it: averages and straight lines, each over its own memory. */
final class Smoothers {
    /** The memories in steps of the averages, and then of the lines. The first average is the last value. */
    private static final double[] MEMORIES = {1, 4, 20, 200, 24, 150, 2000};

    private static final int AVERAGES = 4;
    static final int COUNT = MEMORIES.length;

    /** A slope is carried for at most this many times the steps that it was measured over. */
    private static final double FURTHEST_CARRY = 2;

    /** The slope of fewer values than this is mostly noise, and is carried for one step only. */
    private static final int FEWEST_FOR_A_LINE = 8;

    private final double[] levels = new double[COUNT];
    private final double[] slopes = new double[COUNT];

    /** How many values it has taken. */
    private double age;

    /** The memories, each raised to a power. */
    static double[] memories(double power) {
        return Arrays.stream(MEMORIES)
                .map(steps -> StrictMath.pow(steps, power))
                .toArray();
    }

    double forecast(int smoother, double steps, Horizons horizons) {
        if (smoother < AVERAGES) {
            return levels[smoother];
        }
        double furthest = FURTHEST_CARRY * least(age, horizons.memory(smoother));
        furthest = age < FEWEST_FOR_A_LINE ? 1 : furthest;
        return levels[smoother] + slopes[smoother] * least(steps, furthest);
    }

    /** Unlike {@code Math.min}, this is one instruction, as it need not care for NaN or the sign of zero. */
    private static double least(double a, double b) {
        return a < b ? a : b;
    }

    /** Takes a value that comes some steps after the last. While the series is younger than a memory, the gains are those of least squares. A {@code lone} surprise does not become the last value, as it may be gone with the next. */
    void learn(double value, double steps, Horizons horizons, boolean lone) {
        double gaps = Math.max(1, steps);
        for (int s = lone && age > 0 ? 1 : 0; s < COUNT; s++) {
            double count = least(age + 1, horizons.memory(s));
            double predicted = forecast(s, steps, horizons);
            double gain = 1 / count;
            if (s >= AVERAGES && age > 0) {
                double share = gain / (count + 1);
                gain = 2 * (2 * count - 1) * share;
                slopes[s] += 6 * share * (value - predicted) * (steps > count ? count / steps : 1);
            }
            // What was known before a gap counts for that much less.
            levels[s] = predicted + least(1, gain * gaps) * (value - predicted);
        }
        age++;
    }

    void forget() {
        Arrays.fill(levels, 0);
        Arrays.fill(slopes, 0);
        age = 0;
    }

    void write(StateWriter out) {
        out.doubles(levels);
        out.doubles(slopes);
        out.real(age);
    }

    void read(StateReader in) {
        in.doubles(levels);
        in.doubles(slopes);
        age = in.real();
    }
}
