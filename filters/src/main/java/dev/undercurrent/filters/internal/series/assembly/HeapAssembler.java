package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import java.util.LinkedHashMap;
import java.util.List;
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
        return feed(assembly.route(series).feedings(), tick, listener);
    }

    /** The same for only the windows of one key. */
    public Optional<Rejection> feed(String series, String key, Tick tick, OpenWindows.Listener listener) {
        return feed(
                assembly.route(series).feedings().stream()
                        .filter(feeding -> feeding.key().equals(key))
                        .toList(),
                tick,
                listener);
    }

    private Optional<Rejection> feed(List<Feeding> feedings, Tick tick, OpenWindows.Listener listener) {
        Optional<Rejection> refusal = Optional.empty();
        for (Feeding feeding : feedings) {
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

    /** The state of the windows of each id. */
    public Map<String, byte[]> snapshots() {
        Map<String, byte[]> all = new LinkedHashMap<>();
        open.forEach((id, windows) -> all.put(id, windows.snapshot().toBytes()));
        return all;
    }

    /** Takes over the state of an id, and returns false if no entry can continue it. */
    public boolean restore(String id, byte[] snapshot) {
        Optional<OpenWindows<?>> windows = assembly.start(id, 0);
        windows.ifPresent(own -> {
            own.restore(WindowsSnapshot.fromBytes(snapshot), 0);
            open.put(id, own.readingAFile());
        });
        return windows.isPresent();
    }

    /** The input has ended, so every window closes. */
    public void finish(OpenWindows.Listener listener) {
        open.values().forEach(windows -> windows.closeAll(listener));
    }
}
