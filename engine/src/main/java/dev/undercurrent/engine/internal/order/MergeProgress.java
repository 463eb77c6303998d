package dev.undercurrent.engine.internal.order;

import dev.undercurrent.engine.internal.stage.InputProgress;

/** How far the input has got through a {@link PartitionMerge}, where ticks that have been read may still wait. */
public final class MergeProgress implements InputProgress {
    private final WatermarkSource source;
    private boolean waiting;

    /** The input had been read up to here when the merge last released all that it could. */
    private long releasedUpTo = UNKNOWN;

    public MergeProgress(WatermarkSource source) {
        this.source = source;
    }

    void setWaiting(boolean anyWaits) {
        waiting = anyWaits;
    }

    void releasedAllUnder(Watermarks watermarks) {
        releasedUpTo = watermarks.readUpTo();
    }

    @Override
    public long caughtUpTo(long now) {
        return waiting ? releasedUpTo : source.caughtUpTo(now);
    }
}
