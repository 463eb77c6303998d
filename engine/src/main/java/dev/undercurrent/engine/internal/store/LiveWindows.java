package dev.undercurrent.engine.internal.store;

import dev.undercurrent.filters.internal.series.assembly.OpenWindows;
import org.jspecify.annotations.Nullable;

/** The open windows of one key on the heap. Its name is their id. */
public final class LiveWindows extends Cached {
    private final OpenWindows<?> windows;

    /** The number of records that its state, apart from the windows themselves, took when it was last stored. */
    int parts;

    /** Stores it. It is made once, since every tick postpones it. */
    @Nullable
    Runnable writer;

    LiveWindows(String id, OpenWindows<?> windows) {
        super(id);
        this.windows = windows;
    }

    public String id() {
        return name;
    }

    public OpenWindows<?> windows() {
        return windows;
    }

    @Override
    int weight() {
        return (int) Math.min(Integer.MAX_VALUE, windows.bytes());
    }
}
