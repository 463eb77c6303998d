package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Arrays;

/**
 * The usual course of a series: a slow level and trend, plus a seasonal pattern. A filter follows a failure within a few ticks. This
 * learns nothing during one, so it goes on saying what would have come without it.
 *
 * <p>The patterns are the filter's. Each has its own level, and a loss that says how well it has fitted.
 */
final class Reference {
    /** The standard deviation of a normal error is this many times its mean size. */
    private static final double SD_PER_MEAN = 1.25;

    /** The trend's gain is this share of the square of the level's. A quarter would be critical damping. */
    private static final double TREND_SHARE = 0.1;

    /** Fewer ticks than this show no trend. */
    private static final int TREND_TICKS = 100;

    /** An error counts for at most this many standard deviations. */
    private static final double CLIP = 4;

    private double[] levels = {};
    private double[] trends = {};

    /** For each pattern, by how much its squared error has on average exceeded the least of any. */
    private double[] losses = {};

    private double meanError;

    /** What is usual for a reading. No scale is under {@code leastScale}. */
    Usual at(Reading reading, double leastScale) {
        double[] patterns = reading.patterns();
        if (levels.length != patterns.length) {
            double expected = reading.expected().mean();
            return new Usual(
                    expected,
                    expected,
                    expected,
                    expected,
                    Math.max(reading.expected().sd(), leastScale));
        }
        int best = best(patterns);
        double value = levels[best] + patterns[best];
        double low = value;
        double high = value;
        for (int k = 0; k < patterns.length; k++) {
            double own = levels[k] + patterns[k];
            if (losses[k] <= losses[best] + meanError * meanError) {
                low = own < low ? own : low;
                high = own > high ? own : high;
            }
        }
        return new Usual(value, low, high, levels[0], Math.max(SD_PER_MEAN * meanError, leastScale));
    }

    private int best(double[] patterns) {
        int best = 0;
        for (int k = 1; k < patterns.length; k++) {
            best = losses[k] < losses[best] && !Double.isNaN(levels[k] + patterns[k]) ? k : best;
        }
        return best;
    }

    /** Scores the patterns on a reading, which gets a share of the weight. */
    void compare(Reading reading, Usual usual, double share) {
        double[] patterns = reading.patterns();
        admit(patterns, usual);
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < patterns.length; k++) {
            double error = Math.abs(reading.value() - levels[k] - patterns[k]);
            least = error < least ? error : least;
        }
        // A value that no pattern explains says little about which is best, so the least error is clipped.
        double clipped = Math.min(least, CLIP * usual.scale());
        for (int k = 0; k < patterns.length; k++) {
            double excess = Math.abs(reading.value() - levels[k] - patterns[k]) - least;
            losses[k] += Double.isNaN(excess) ? 0 : share * (excess * (excess + 2 * clipped) - losses[k]);
        }
    }

    /**
     * Patterns that have just appeared start as the equals of the best of those before them, which are simpler. A day that comes and goes
     * must not start as the equal of a week that knows of a weekly job.
     */
    private void admit(double[] patterns, Usual usual) {
        if (levels.length != patterns.length) {
            levels = new double[patterns.length];
            trends = new double[patterns.length];
            losses = new double[patterns.length];
            Arrays.fill(levels, Double.NaN);
        }
        double simpler = losses[0];
        boolean admitted = false;
        for (int k = 0; k < patterns.length; k++) {
            if (Double.isNaN(patterns[k])) {
                levels[k] = Double.NaN;
            } else if (!Double.isNaN(levels[k])) {
                simpler = admitted ? simpler : Math.min(simpler, losses[k]);
            } else {
                admitted = true;
                losses[k] = simpler;
                levels[k] = usual.value() - patterns[k];
                trends[k] = 0;
            }
        }
    }

    /** Learns the levels and the scale from a reading that has been {@linkplain #compare compared}. */
    void learn(Reading reading, Usual usual, Gains gains) {
        double limit = CLIP * Math.max(usual.scale(), reading.expected().sd());
        double error = Math.max(-limit, Math.min(reading.value() - usual.value(), limit));
        meanError += gains.scale() * (Math.abs(error) - meanError);
        double trendGain = gains.count() > TREND_TICKS ? TREND_SHARE * gains.level() : 0;
        for (int k = 0; k < levels.length; k++) {
            double change = gains.level() * (usual.value() + error - reading.patterns()[k] - levels[k]);
            if (!Double.isNaN(change)) {
                levels[k] += change;
                trends[k] += trendGain * change;
            }
        }
    }

    /** Goes on to the next tick, whether or not it has learned from this one. */
    void advance() {
        for (int k = 0; k < levels.length; k++) {
            levels[k] += trends[k];
        }
    }

    void move(double distance) {
        for (int k = 0; k < levels.length; k++) {
            levels[k] += distance;
        }
    }

    void write(StateWriter out) {
        out.real(meanError);
        out.int32(levels.length);
        out.doubles(new double[][] {levels, trends, losses});
    }

    void read(StateReader in) {
        meanError = in.real();
        int count = in.count();
        levels = in.doubles(new double[count]);
        trends = in.doubles(new double[count]);
        losses = in.doubles(new double[count]);
    }
}
