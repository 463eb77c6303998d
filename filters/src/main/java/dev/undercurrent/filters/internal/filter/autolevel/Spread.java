package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/**
 * How large the errors are just now, as a factor on the standard deviation that the bank predicts. Its rivals are averages of the absolute
 * error over several memories, each with and without a factor for the hour of the day.
 */
final class Spread {
    /** The memories in ticks. The endless one leaves the bank's prediction as it is. */
    private static final double[] MEMORIES = {Double.POSITIVE_INFINITY, 100, 20, 5};

    /** An hour's factor rests on this many of its ticks. */
    private static final double HOUR_MEMORY = 30;

    /** A normal error's standard deviation over its mean absolute size, √(π/2). */
    static final double SD_PER_MEAN = 1.2533141373155;

    /** One error counts for at most this many average ones. */
    private static final double CLIP = 6;

    /** A run of exact predictions shrinks a factor no further than this. */
    private static final double LEAST = 0.01;

    /** Those without the hour's factor come first. */
    private final double[] averages = new double[2 * MEMORIES.length];

    private final double[] hours = new double[Seasons.HOURS];
    private final Evidence evidence = new Evidence(averages.length);

    Spread() {
        Arrays.fill(averages, 1);
        Arrays.fill(hours, 1);
    }

    private double ofRival(int rival, int hour) {
        return rival < MEMORIES.length ? averages[rival] : averages[rival] * hours[hour];
    }

    double factor(int hour) {
        double total = 0;
        double sum = 0;
        for (int k = 0; k < averages.length; k++) {
            total += evidence.weight(k);
            sum += evidence.weight(k) * ofRival(k, hour);
        }
        return sum / total;
    }

    /** Takes an error in units of the bank's standard deviation. */
    void learn(double score, int hour) {
        double[] likelihoods = new double[averages.length];
        for (int k = 0; k < averages.length; k++) {
            double precision = 1 / ofRival(k, hour);
            likelihoods[k] = precision * Evidence.density(score * precision);
            averages[k] = moved(averages[k], score * precision, MEMORIES[k % MEMORIES.length]);
        }
        hours[hour] = moved(hours[hour], score / hours[hour], HOUR_MEMORY);
        evidence.multiply(likelihoods);
    }

    private static double moved(double average, double relativeError, double memory) {
        double size = SD_PER_MEAN * Math.abs(relativeError);
        double moved = average * (1 + ((size < CLIP ? size : CLIP) - 1) / memory);
        return moved > LEAST ? moved : LEAST;
    }

    void write(StateWriter out) {
        out.doubles(averages);
        out.doubles(hours);
        evidence.write(out);
    }

    void read(StateReader in) {
        in.doubles(averages);
        in.doubles(hours);
        evidence.read(in);
    }
}
