package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What is normal for a series: its {@link Reference}, and a {@link Threshold} for each statistic. It finds the signs that a reading
 * shows. When a lasting change is accepted, a new one takes its place.
 */
final class Norm {
    /** The filter's errors are judged after this many ticks. */
    private static final int FIRST_TICKS = 8;

    /** The other signs wait for this many, and for a day, as they would take a first daily season for trouble. */
    private static final int SETTLING_TICKS = 30;

    /** So many ticks count as a day, so that a fast series need not wait. */
    private static final int FIRST_DAY_TICKS = 1500;

    /** A few ticks say little about what is rare, so thresholds are doubled at this age, and higher still before it. */
    private static final double YOUNG = 15;

    /** One value must be this many steps of its rounding from what is usual, so that a lone error among zeros is no anomaly. */
    private static final double LEAST_STEPS = 2.5;

    /** An average must be this many. */
    private static final double LEAST_MEAN_STEPS = 0.4;

    /** No scale is under the error that rounding alone makes, in steps and as a share of the value. */
    private static final double ROUNDING_SD = 0.3;

    private static final double ARITHMETIC_SD = 1e-12;

    /** A change is too small to matter if it is under this share of the value, and also under this many of the series' usual swings. */
    private static final double MINOR_SHARE = 0.35;

    private static final double MINOR_SWINGS = 2;

    /** Once trouble has begun, an average shows that it goes on at this share of its threshold. */
    private static final double HYSTERESIS = 0.5;

    /** A drift of this many times its mean size may be the start of trouble. */
    private static final double SUSPECT = 3;

    /** If the first ticks' mean error is this many times the latest, there was a glitch among them. */
    private static final double SPOILT = 100;

    private final Reference reference = new Reference();
    private final Statistics statistics = new Statistics();
    private final Threshold[] thresholds =
            Sign.STATISTICS.stream().map(Threshold::new).toArray(Threshold[]::new);

    private long count;

    /** In seconds. */
    private double age;

    private int inBlock;

    /** The evidence of a reading. It changes nothing. */
    Evidence examine(Reading reading, RawValues values, boolean inTrouble) {
        double unit = values.unitWith(reading.value());
        double leastScale = Math.max(
                ROUNDING_SD * unit, ARITHMETIC_SD * Math.abs(reading.expected().mean()));
        return statistics.of(
                reading, reference.at(reading, leastScale), unit, values.amountWith(reading.value()), inTrouble);
    }

    Reference reference() {
        return reference;
    }

    /** The factor on all thresholds at this age. */
    double caution() {
        return 1 + YOUNG / (double) Math.max(1, count);
    }

    /**
     * The first sign that stands out, if any does.
     *
     * @param factor multiplies the thresholds
     * @param troubledSide the side of an excursion that is under way, or 0
     */
    @Nullable
    Sign sign(Evidence evidence, double factor, int troubledSide) {
        if (count <= FIRST_TICKS) {
            return null;
        }
        boolean settled = count > SETTLING_TICKS && (age > Pace.DAY || count > FIRST_DAY_TICKS);
        double cautious = factor * caution();
        for (int s = 0; s < thresholds.length; s++) {
            Sign sign = Sign.STATISTICS.get(s);
            double statistic = evidence.statistics()[s];
            double share = sign.averaged() && statistic * troubledSide > 0 ? HYSTERESIS : 1;
            if (Math.abs(statistic) > share * cautious * thresholds[s].beside(statistic)
                    && (settled || sign.sudden())
                    && matters(sign, evidence)) {
                return sign;
            }
        }
        return null;
    }

    /** Whether a statistic that is rare for this series also stands for a change that is worth telling. */
    private boolean matters(Sign sign, Evidence evidence) {
        double size = Math.abs(evidence.of(sign));
        double change = sign.sudden() ? Math.abs(evidence.reading().error()) : Math.abs(evidence.deviation());
        double minor = Math.min(
                MINOR_SHARE * Math.abs(evidence.usual().value()),
                MINOR_SWINGS * threshold(Sign.DISTANCE).meanSize());
        boolean stillAway = evidence.side(sign) * evidence.of(Sign.DEVIATION) > 1;
        return switch (sign) {
            case DRIFT ->
                stillAway
                        && size > 1
                        && change > minor
                        && size * evidence.usual().scale() > LEAST_MEAN_STEPS * evidence.unit();
            case DISTANCE ->
                stillAway
                        && evidence.side(sign) * evidence.of(Sign.DRIFT) > 1
                        && change > minor
                        && size > LEAST_MEAN_STEPS * evidence.unit();
            default -> change > Math.max(minor, LEAST_STEPS * evidence.unit()) && (sign != Sign.COLLAPSE || size > 1);
        };
    }

    private Threshold threshold(Sign sign) {
        return thresholds[sign.index()];
    }

    /** Whether a reading ends a gap far from the reference, and yet where the filter expected it. The reference then moves there. */
    boolean resumes(Evidence evidence) {
        Reading reading = evidence.reading();
        boolean moved = reading.afterGap()
                && reading.expected().lower() <= reading.value()
                && reading.value() <= reading.expected().upper()
                && Math.abs(evidence.of(Sign.DEVIATION)) > 2;
        if (moved) {
            reference.move(evidence.deviation());
            statistics.forget();
        }
        return moved;
    }

    /** Takes a reading that comes some seconds after the last. One of the three methods below then says what it teaches. */
    Gains advance(Evidence evidence, Pace pace, double elapsed) {
        count++;
        age += elapsed;
        statistics.add(evidence);
        return Gains.at(count, pace);
    }

    /** Learns which pattern fits. */
    void compare(Evidence evidence, Gains gains) {
        reference.compare(evidence.reading(), evidence.usual(), gains.pattern());
    }

    /** Learns what is usual. In the wake of an excursion the averages have just started again, and say nothing of that. */
    void learn(Evidence evidence, Gains full, boolean inWake) {
        boolean suspect = count > 3 * SETTLING_TICKS
                && Math.abs(evidence.of(Sign.DRIFT))
                        > SUSPECT * threshold(Sign.DRIFT).meanSize();
        Gains gains = suspect ? full.halved() : full;
        reference.learn(evidence.reading(), evidence.usual(), gains);
        for (int s = 0; s < thresholds.length; s++) {
            Sign sign = Sign.STATISTICS.get(s);
            if (!(inWake && sign.averaged())) {
                thresholds[s].learn(evidence.statistics()[s], Statistics.size(sign, evidence), gains.scale());
            }
        }
    }

    void noteTrouble(Evidence evidence) {
        for (int s = 0; s < thresholds.length; s++) {
            thresholds[s].noteTrouble(evidence.statistics()[s]);
        }
    }

    /** Takes note that trouble has paused, so that only new deviations can show that it goes on. */
    void forgetAverages() {
        statistics.forget();
    }

    /** Ends a tick, and a block if that is long enough and no excursion is under way. Peaks fade over three weeks. */
    void endTick(Pace pace, Peaks runs, boolean inTrouble) {
        reference.advance();
        inBlock = Math.min(inBlock, Integer.MAX_VALUE - 1) + 1;
        if (!inTrouble && inBlock >= Math.min((double) count / FIRST_TICKS, pace.ticks(3 * Pace.HOUR, 20, 100))) {
            // A young series soon forgets its first peaks, which are those of a filter that had yet to learn.
            double memory = Math.min(10.0 * (double) count, pace.ticks(3 * Pace.WEEK, 63, Double.MAX_VALUE));
            double share = Elementary.exp(-inBlock / memory);
            for (Threshold threshold : thresholds) {
                threshold.endBlock(share);
            }
            runs.endBlock(share);
            inBlock = 0;
        }
    }

    /** Whether a glitch among its first ticks has made all that it knows useless. */
    boolean spoilt(Reading reading) {
        return count == SETTLING_TICKS
                && threshold(Sign.ERROR).meanSize()
                        > SPOILT * Math.max(reading.expected().sd(), Math.abs(reading.error()));
    }

    /** Takes over the bars of a detector that knew no more than those, so that sudden trouble is found from the next tick on. */
    void assume(double scaledError, double error, double distance) {
        count = FIRST_TICKS + 1;
        threshold(Sign.SCALED_ERROR).assumePeaks(scaledError);
        threshold(Sign.ERROR).assumePeaks(error);
        threshold(Sign.DISTANCE).assumePeaks(distance);
    }

    void write(StateWriter out) {
        out.int64(count);
        out.real(age);
        out.int32(inBlock);
        reference.write(out);
        statistics.write(out);
        Arrays.stream(thresholds).forEach(threshold -> threshold.write(out));
    }

    void read(StateReader in) {
        count = in.int64();
        age = in.real();
        inBlock = in.int32();
        reference.read(in);
        statistics.read(in);
        Arrays.stream(thresholds).forEach(threshold -> threshold.read(in));
    }
}
