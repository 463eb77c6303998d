package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Tick;
import org.jspecify.annotations.Nullable;

/** Lets {@link Admission} take back the latest ticks that it has passed on, when their clock turns out to have been wrong. */
public interface Checkpoints {
    /** What {@link #rewind} needs to come back to this moment. */
    byte[] take();

    /**
     * Takes back the latest ticks, and puts a tick with no value in the place of each.
     *
     * @param checkpoint taken just before the first of them, or null if the series had nothing worth keeping then
     */
    void rewind(byte @Nullable [] checkpoint, long ticks, Tick blank);
}
