package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** Works out the statistics behind the {@link Sign}s, and keeps the running averages among them. */
final class Statistics {
    /** The memories of {@link Sign#DRIFT} and {@link Sign#DISTANCE}, in ticks. */
    private static final double DRIFT_TICKS = 10;

    private static final double DISTANCE_TICKS = 20;

    /** A deviation adds to the drift as at most this many standard deviations, so that a lone spike is no drift. */
    private static final double DRIFT_CLIP = 15;

    /** A prediction this many standard deviations from what is usual has been drawn away, and an error towards the usual is a return. */
    private static final double DRAWN_AWAY = 2;

    /** A fall to zero counts as one to this share of the prediction. */
    private static final double LEAST_REMAINDER = 0.05;

    /** No ratio is larger, so that sums of them stay finite. */
    private static final double LARGEST = 1e100;

    private double drift;
    private double distance;
    private double lastDeviation;

    /** The last two values' distances from the long-run level. */
    private double lastHeight;

    private double heightBefore;

    /** The evidence of a reading. {@code inTrouble} says that an excursion is under way. It changes nothing. */
    Evidence of(Reading reading, Usual usual, double unit, boolean amount, boolean inTrouble) {
        double deviation = usual.deviation(reading.value());
        double score = ratio(deviation, usual.scale());
        double error = unexcusedError(reading, usual, deviation, inTrouble);
        double height = reading.value() - usual.level();
        // The median of three keeps lone glitches from raising the bar for a real outage.
        double median = Math.max(Math.min(height, lastHeight), Math.min(Math.max(height, lastHeight), heightBefore));
        double[] statistics = {
            ratio(error, reading.expected().sd()),
            reading.afterGap() ? 0 : error,
            amount && error < 0 && !reading.afterGap() ? ratio(error, remainder(reading, unit)) : 0,
            score,
            drift + (Math.max(-DRIFT_CLIP, Math.min(score, DRIFT_CLIP)) - drift) / DRIFT_TICKS,
            distance + (median - distance) / DISTANCE_TICKS
        };
        return new Evidence(reading, usual, deviation, lastDeviation, unit, amount, statistics);
    }

    /** The filter's error, less what is a return to normal or is explained by a pattern that the filter gives little weight. */
    private double unexcusedError(Reading reading, Usual usual, double deviation, boolean inTrouble) {
        double error = reading.error();
        double predicted = Math.abs(usual.deviation(reading.expected().mean()));
        if (Math.abs(deviation) <= predicted && (inTrouble || predicted > DRAWN_AWAY * usual.scale())) {
            return 0;
        }
        if (reading.patterns().length == 1) {
            return error;
        }
        double side = Math.signum(error);
        return side
                * Math.max(0, Math.min(side * error, Math.max(side * deviation, side * (deviation - lastDeviation))));
    }

    /** The size that a sign's statistic would have if nothing were excused. Its mean is the unit of the sign's threshold. */
    static double size(Sign sign, Evidence evidence) {
        Reading reading = evidence.reading();
        Usual usual = evidence.usual();
        return Math.abs(
                switch (sign) {
                    case SCALED_ERROR ->
                        ratio(reading.error(), reading.expected().sd());
                    case ERROR -> reading.error();
                    case COLLAPSE -> ratio(reading.error(), remainder(reading, evidence.unit()));
                    case DEVIATION -> ratio(reading.value() - usual.value(), usual.scale());
                    default -> evidence.of(sign);
                });
    }

    private static double remainder(Reading reading, double unit) {
        return Math.abs(reading.value())
                + LEAST_REMAINDER * Math.abs(reading.expected().mean())
                + unit;
    }

    private static double ratio(double size, double unit) {
        return Math.max(-LARGEST, Math.min(size / (unit + Double.MIN_NORMAL), LARGEST));
    }

    void add(Evidence evidence) {
        drift = evidence.of(Sign.DRIFT);
        distance = evidence.of(Sign.DISTANCE);
        lastDeviation = evidence.deviation();
        heightBefore = lastHeight;
        lastHeight = evidence.reading().value() - evidence.usual().level();
    }

    /** Starts the averages again, as what they hold is over. */
    void forget() {
        drift = 0;
        distance = 0;
        lastHeight = 0;
        heightBefore = 0;
    }

    void write(StateWriter out) {
        out.doubles(new double[] {drift, distance, lastDeviation, lastHeight, heightBefore});
    }

    void read(StateReader in) {
        drift = in.real();
        distance = in.real();
        lastDeviation = in.real();
        lastHeight = in.real();
        heightBefore = in.real();
    }
}
