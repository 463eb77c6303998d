package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.catalog.ModelTypes;
import dev.undercurrent.filters.internal.model.linear.Linear;

/**
 * Decides when one series' filter has lost the track, and when it is due for a {@link Restart}. It judges by counts: how many observations
 * in a row were refused, lay far from their prediction, or were used without trouble.
 */
final class RecoveryPolicy {
    private static final String HALT = "halt";
    private static final String RESTARTS = "restarts";

    /** This many ticks in a row, each over five standard deviations from its prediction, mean that the track is lost. */
    private static final int SURPRISES_WHEN_LOST = 3;

    private static final double SURPRISING_TAIL = Normal.cdf(-5);

    /** So does one tick that was used in full although it lay ten out. */
    private static final double WILD_TAIL = Normal.cdf(-10);

    /** So do this many outside their 95% intervals, which is all that heavy tails show. By chance that is one run in 10¹⁵. */
    private static final int MISSES_WHEN_LOST = 12;

    private static final double INTERVAL_TAIL = 0.025;

    /**
     * Each try at a fresh start doubles the wait for the next, since a model that does not suit the series is lost again at once,
     * and one with a narrow prior needs time. This many ticks on track end that.
     */
    private static final int TICKS_TO_FORGIVE = 100;

    private static final int MAX_DOUBLINGS = 30;

    /** This many returns of exactly zero in a row are a halt, which a model of returns mistakes for a calm without limit. */
    private static final int ZEROS_WHEN_HALTED = 5;

    /**
     * This many restarts in a row keep the learned parameters, which is enough to leave a level and come back to it. One more means that
     * the parameters themselves make the values outliers, and they could never learn from values that are refused.
     */
    private static final int RESTARTS_THAT_INHERIT = 2;

    /** Restarts are in a row until this many observations in a row have been used. */
    private static final int USED_TO_END_RESTARTS = 20;

    private final boolean observesReturns;
    /** Where values are predicted from each other, a long run of misses is a broken relation, and the levels follow all the same. */
    private final boolean missesShowLoss;

    private final int resetAfter;
    private final int resetAfterLost;
    /** Under normal noise, a run of mere misses is a lag of a few standard deviations, which a fresh start would not cure. */
    private final boolean restartsOnMisses;

    private int refusalsInARow;
    private int surprisesInARow;
    private int missesInARow;
    private int lostInARow;
    private int onTrackInARow;
    private int doublings;
    private int zerosInARow;
    private int restartsInARow;

    /** Counted only while there are restarts in a row. */
    private int usedInARow;

    RecoveryPolicy(CompiledRule rule) {
        observesReturns = ModelTypes.observesReturns(rule.parametric().type());
        missesShowLoss = !rule.model().has(Capability.UNKNOWN_RELATIONS);
        resetAfter = rule.outliers().resetAfter();
        resetAfterLost = rule.resetAfterLost();
        restartsOnMisses = !rule.model().has(Linear.SWITCHING_OBSERVATION);
    }

    void observationUsed(Report report) {
        refusalsInARow = 0;
        if (restartsInARow > 0 && ++usedInARow == USED_TO_END_RESTARTS) {
            endRestarts();
        }
        if (!missesShowLoss) {
            surprisesInARow = 0;
            return;
        }
        zerosInARow = observesReturns && anyZero(report.observed) ? oneMore(zerosInARow, ZEROS_WHEN_HALTED) : 0;
        if (report.tail < WILD_TAIL && !report.clipped) {
            surprisesInARow = SURPRISES_WHEN_LOST;
        } else {
            surprisesInARow = report.tail < SURPRISING_TAIL ? oneMore(surprisesInARow, SURPRISES_WHEN_LOST) : 0;
        }
        // The tail is the smallest of several values', each of which has its own chance of a miss.
        missesInARow = report.tail * Math.max(1, report.pit.length) < INTERVAL_TAIL
                ? oneMore(missesInARow, MISSES_WHEN_LOST)
                : 0;
        // Collapsed weights alone may only mean too few particles or nodes, so they count where nothing else is known.
        boolean lost = (report.lostTrack && report.pit.length == 0)
                || surprisesInARow >= SURPRISES_WHEN_LOST
                || (restartsOnMisses && missesInARow >= MISSES_WHEN_LOST);
        lostInARow = lost ? oneMore(lostInARow, Integer.MAX_VALUE) : 0;
        onTrackInARow = lost ? 0 : oneMore(onTrackInARow, TICKS_TO_FORGIVE);
        doublings = onTrackInARow == TICKS_TO_FORGIVE ? 0 : doublings;
    }

    private static boolean anyZero(double[] returns) {
        for (double value : returns) {
            if (value == 0) {
                return true;
            }
        }
        return false;
    }

    void observationRefused() {
        usedInARow = 0;
        refusalsInARow = oneMore(refusalsInARow, Integer.MAX_VALUE);
        surprisesInARow = oneMore(surprisesInARow, SURPRISES_WHEN_LOST);
    }

    private static int oneMore(int count, int most) {
        return Math.min(count, most - 1) + 1;
    }

    void startedAfresh() {
        refusalsInARow = 0;
        surprisesInARow = 0;
        missesInARow = 0;
        lostInARow = 0;
        zerosInARow = 0;
    }

    /** Forgets the tries at a fresh start too. */
    void forget() {
        startedAfresh();
        onTrackInARow = 0;
        doublings = 0;
        endRestarts();
    }

    /** Counts a try at a restart, and says whether the fresh filter takes over the learned parameters. */
    boolean countRestart(Restart.Cause cause) {
        return switch (cause) {
            case OUTLIERS, FAILURE -> {
                usedInARow = 0;
                restartsInARow = restartsInARow < RESTARTS_THAT_INHERIT ? restartsInARow + 1 : 0;
                yield restartsInARow > 0;
            }
            case LOST_TRACK -> {
                doublings = oneMore(doublings, MAX_DOUBLINGS);
                yield true;
            }
            case OVERFLOW, RESET -> false;
        };
    }

    private void endRestarts() {
        restartsInARow = 0;
        usedInARow = 0;
    }

    /** Whether so many observations have been refused that the filter is wrong, and not the next one. */
    boolean restartsOnRefusal() {
        return refusalsInARow >= resetAfter;
    }

    /** Whether the filter has been lost for so long that a fresh one should be tried. */
    boolean triesFreshStart() {
        return resetAfterLost > 0 && lostInARow >= (long) resetAfterLost << doublings;
    }

    boolean trackLost() {
        return surprisesInARow >= SURPRISES_WHEN_LOST
                || missesInARow >= MISSES_WHEN_LOST
                || zerosInARow >= ZEROS_WHEN_HALTED;
    }

    void write(StateWriter out) {
        out.int32(refusalsInARow);
        out.int32(surprisesInARow);
    }

    void read(StateReader in) {
        refusalsInARow = in.int32();
        surprisesInARow = in.int32();
    }

    /** Writes the counts that have a section of their own, and that are all zero in a state without it. */
    void writeLosses(StateWriter out) {
        out.int32(missesInARow);
        out.int32(lostInARow);
        out.int32(onTrackInARow);
        out.int32(doublings);
    }

    void readLosses(StateReader in) {
        missesInARow = in.int32();
        lostInARow = in.int32();
        onTrackInARow = in.int32();
        doublings = in.int32();
    }

    void writeSections(StateWriter out) {
        out.section(HALT, body -> body.int32(zerosInARow));
        if (restartsInARow > 0) {
            out.section(RESTARTS, body -> {
                body.int32(restartsInARow);
                body.int32(usedInARow);
            });
        }
    }

    void readSections(StateReader in) {
        in.section(HALT, body -> zerosInARow = body.int32());
        in.section(RESTARTS, body -> {
            restartsInARow = body.int32();
            usedInARow = body.int32();
        });
    }
}
