package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;

/** Watches how well one series' filter predicts, and decides when the track is lost and when to start afresh. */
final class RecoveryPolicy {
    /** This many ticks in a row, each over five standard deviations from its prediction, mean that the track is lost. */
    private static final int SURPRISES_WHEN_LOST = 3;

    private static final double SURPRISING_TAIL = Normal.cdf(-5);

    private final int resetAfter;
    private int refusalsInARow;
    private int surprisesInARow;

    RecoveryPolicy(Outliers outliers) {
        resetAfter = outliers.resetAfter();
    }

    void observationUsed(Report report) {
        refusalsInARow = 0;
        surprisesInARow = report.tail < SURPRISING_TAIL ? oneMoreSurprise() : 0;
    }

    void observationRefused() {
        refusalsInARow = Math.min(refusalsInARow, Integer.MAX_VALUE - 1) + 1;
        surprisesInARow = oneMoreSurprise();
    }

    private int oneMoreSurprise() {
        return Math.min(surprisesInARow + 1, SURPRISES_WHEN_LOST);
    }

    void startedAfresh() {
        refusalsInARow = 0;
        surprisesInARow = 0;
    }

    /** Whether so many observations have been refused that the filter is wrong, and not the next one. */
    boolean restartsOnRefusal() {
        return refusalsInARow >= resetAfter;
    }

    boolean trackLost() {
        return surprisesInARow >= SURPRISES_WHEN_LOST;
    }

    void write(StateWriter out) {
        out.int32(refusalsInARow);
        out.int32(surprisesInARow);
    }

    void read(StateReader in) {
        refusalsInARow = in.int32();
        surprisesInARow = in.int32();
    }
}
