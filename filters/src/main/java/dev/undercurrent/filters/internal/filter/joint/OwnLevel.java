package dev.undercurrent.filters.internal.filter.joint;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import java.util.Arrays;

/**
 * The level of one value. It runs the steady-state Kalman filter of a random walk in noise for each of a few ratios of the two, and follows the one
 * that has lately predicted best. In that filter, with a gain g and errors of variance v, the noise has the variance (1 − g)v, the level g(1 − g)v,
 * and its steps g²v (Harvey, "Forecasting, structural time series models and the Kalman filter", 1989, chapter 4).
 */
final class OwnLevel {
    private static final double[] GAINS = {0.97, 0.8, 0.55, 0.35, 0.2, 0.1, 0.04, 0.015, 0.004};

    /** The first values are only collected. Their medians then give a start that one wild value cannot spoil. */
    static final int FIRST_VALUES = 5;

    /** The errors of about this many ticks say which gain is best, and how large errors are. */
    private static final int MEMORY = 300;

    /** An error counts as at most this many standard deviations towards the size of errors. */
    private static final double CLIP = 4;

    /** A value that is this many standard deviations off is wild. It is taken for a jump of the level once so many have come in a row. */
    static final double WILD = 8;

    private static final int WILD_FOR_A_JUMP = 3;

    /** The median size of a normal variable's values, in standard deviations. */
    private static final double MEDIAN_SIZE = 0.6745;

    /** One value says nothing of its noise, which is taken to be this share of its size. */
    private static final double FIRST_NOISE_SHARE = 0.1;

    private final Resolution resolution = new Resolution();
    private final double[] first = new double[FIRST_VALUES];
    private final double[] means = new double[GAINS.length];
    private final double[] errorVariances = new double[GAINS.length];

    /** The values so far, up to {@link #MEMORY}. */
    private int count;

    private int best;
    private int wildInARow;

    /** The model steps since the last value. */
    private double gap;

    /** The ticks since the last value, and the usual number from one value to the next. */
    private int ticksWithout;

    private double usualTicks = 1;

    boolean isSeen() {
        return count > 0;
    }

    /** Whether it has had enough values to judge the next. */
    boolean isReady() {
        return count >= FIRST_VALUES;
    }

    /** Whether it can say what to expect, which is from the fifth value on, as under every filter. */
    boolean hasBand() {
        return count >= FIRST_VALUES - 1;
    }

    Resolution resolution() {
        return resolution;
    }

    double mean() {
        return means[best];
    }

    double gain() {
        return gainOf(best);
    }

    /** While there are few values, their plain mean is the slowest that a level can be. */
    private double gainOf(int member) {
        return Math.max(GAINS[member], 1.0 / (count + 1));
    }

    /** The variance of an error one step after a value. It allows for having been estimated from few. */
    private double errorVariance() {
        return Math.max(errorVariances[best] * (1 + 4.0 / count), resolution.leastVariance());
    }

    double noiseVariance() {
        return (1 - gain()) * errorVariance();
    }

    double stepVariance() {
        return gain() * gain() * errorVariance();
    }

    /** The variance of the level after some more model steps. */
    double variance(double elapsed) {
        return gain() * noiseVariance() + (gap + elapsed) * stepVariance();
    }

    /** The variance of a value after some more model steps. */
    double valueVariance(double elapsed) {
        return variance(elapsed) + noiseVariance();
    }

    void pass(double elapsed) {
        gap += elapsed;
        ticksWithout = Math.min(ticksWithout + 1, MEMORY);
    }

    /** Whether its values come at less than every second tick, and still come. */
    boolean isSparse() {
        return isReady() && usualTicks > 2 && ticksWithout < 3 * usualTicks && ticksWithout < MEMORY;
    }

    /** Whether the last value was wild, and has not been borne out. */
    boolean isInDoubt() {
        return wildInARow > 0;
    }

    /** Takes a value, after the time up to it has {@linkplain #pass passed}. It is not {@code usual} during an anomaly. */
    void observe(double y, boolean usual) {
        resolution.observe(y, usual);
        if (isSeen()) {
            // One outage must not make a value seem sparse.
            usualTicks += (Math.min(ticksWithout, CLIP * usualTicks) - usualTicks) / Math.min(count, FIRST_VALUES);
        }
        ticksWithout = 0;
        if (!isReady()) {
            first[count++] = y;
            start();
        } else {
            double sd = Math.sqrt(valueVariance(0));
            wildInARow = Math.abs(y - mean()) > WILD * sd ? wildInARow + 1 : 0;
            update(wildInARow == 0 ? y : mean() + Math.copySign(CLIP * sd, y - mean()), sd);
            if (wildInARow == WILD_FOR_A_JUMP) {
                Arrays.fill(means, y);
                // If the errors have grown that much for good, this finds their new size in a few jumps.
                Kernels.affine(errorVariances, 2, 0, errorVariances);
                wildInARow = 0;
            }
        }
        gap = 0;
    }

    private void start() {
        double[] values = Arrays.copyOf(first, count);
        double[] changes = new double[count - 1];
        Arrays.setAll(changes, k -> Math.abs(values[k + 1] - values[k]));
        double sd = count > 1 ? median(changes) / MEDIAN_SIZE : values[0] == 0 ? 1 : FIRST_NOISE_SHARE * values[0];
        double latest = median(Arrays.copyOfRange(values, Math.max(0, count - 3), count));
        Arrays.fill(means, latest);
        Arrays.fill(errorVariances, sd * sd);
        best = 2;
    }

    /** Of two in the middle it takes the lower, since one wild value makes two wild changes. */
    private static double median(double[] values) {
        Arrays.sort(values);
        return values[(values.length - 1) / 2];
    }

    private void update(double y, double sd) {
        double extraSteps = Math.max(gap - 1, -0.5);
        double largest = CLIP * sd;
        int lowest = 0;
        for (int member = 0; member < GAINS.length; member++) {
            double gain = gainOf(member);
            double growth = gain * gain * extraSteps;
            double error = y - means[member];
            means[member] += (gain + growth) / (1 + growth) * error;
            double square = Math.min(error * error, largest * largest) / (1 + growth);
            errorVariances[member] += (square - errorVariances[member]) / (count + 1);
            lowest = errorVariances[member] < errorVariances[lowest] ? member : lowest;
        }
        best = lowest;
        count = Math.min(count + 1, MEMORY);
    }

    void write(StateWriter out) {
        resolution.write(out);
        out.int32(count);
        out.int32(best);
        out.int32(wildInARow);
        out.real(gap);
        out.int32(ticksWithout);
        out.real(usualTicks);
        out.doubles(means);
        out.doubles(errorVariances);
        if (!isReady()) {
            out.doubles(first);
        }
    }

    void read(StateReader in) {
        resolution.read(in);
        count = in.int32();
        best = in.int32();
        wildInARow = in.int32();
        gap = in.real();
        ticksWithout = in.int32();
        usualTicks = in.real();
        in.doubles(means);
        in.doubles(errorVariances);
        if (!isReady()) {
            in.doubles(first);
        }
    }
}
