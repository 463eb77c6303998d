package dev.undercurrent.engine.internal.store;

import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.concurrent.atomic.AtomicInteger;

/** How many series all tasks of an engine have, which {@code limits.maxSeries} bounds. A series counts once it has accepted a tick. Thread-safe. */
public final class SeriesCounts {
    /** The heap of a series that waits to be merged, with a name of 30 characters and ticks from three partitions. */
    private static final long BYTES_PER_MERGING_SERIES = 400;

    /** The cache is resized only when their number has changed by about this many, since that takes its lock. */
    private static final int MERGING_STEP = 4096;

    private final Capacity capacity;
    private final SeriesCache cache;
    private final AtomicInteger active = new AtomicInteger();
    private final AtomicInteger merging = new AtomicInteger();

    public SeriesCounts(Capacity capacity, SeriesCache cache) {
        this.capacity = capacity;
        this.cache = cache;
    }

    public int active() {
        return active.get();
    }

    public int limit() {
        return capacity.maxSeries();
    }

    void requireRoom() throws RejectedException {
        if (active() >= limit()) {
            throw capacity.tooManySeries();
        }
    }

    /** Windows make their first series only when they close, so a task's keys are bounded by themselves as well. */
    void requireRoomForWindows(int keysOfTask) throws RejectedException {
        if (Math.max(active(), keysOfTask) >= limit()) {
            throw capacity.tooManySeries();
        }
    }

    void addActive(int change) {
        active.addAndGet(change);
    }

    /** The number of series whose ticks wait to be merged. */
    public int merging() {
        return merging.get();
    }

    /** A backlog can make all series wait, so their heap comes out of the cache's. */
    public void addMerging(int change) {
        int count = merging.addAndGet(change);
        if (count / MERGING_STEP != (count - change) / MERGING_STEP) {
            cache.reserve(BYTES_PER_MERGING_SERIES * MERGING_STEP * (count / MERGING_STEP));
        }
    }
}
