package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Assembles a history in memory, with no store and no wall clock. */
public final class HeapAssembler {
    private final Assembly assembly;
    private final Map<String, OpenWindows<?>> open = new LinkedHashMap<>();

    public HeapAssembler(Assembly assembly) {
        this.assembly = assembly;
    }

    /** Gives a tick to each window and group that its series feeds, and closes what is then due. Returns the first refusal, if there is one. */
    public Optional<Rejection> feed(String series, Tick tick, OpenWindows.Listener listener) {
        Optional<Rejection> refusal = Optional.empty();
        for (Feeding feeding : assembly.route(series).feedings()) {
            OpenWindows<?> windows = open.computeIfAbsent(
                    feeding.id(),
                    any -> OpenWindows.of(feeding.entry(), feeding.key(), 0).readingAFile());
            Optional<Rejection> own = windows.accept(feeding, tick, 0, listener);
            refusal = refusal.isPresent() ? refusal : own;
            while (windows.isDue()) {
                windows.closeDue(listener);
            }
        }
        return refusal;
    }

    /** The input has ended, so every window closes. */
    public void finish(OpenWindows.Listener listener) {
        open.values().forEach(windows -> windows.closeAll(listener));
    }
}
