package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.HeapAssembler;
import dev.undercurrent.filters.internal.series.assembly.OpenWindows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * Turns raw ticks into those of {@link Windows}, as the {@code filter} command does with a file. It has no wall clock, so a window closes only
 * when later ticks come, or at the {@linkplain #finish end}. One thread at a time may use it.
 */
public final class Assembler {
    private final Assembly assembly;
    private final HeapAssembler open;
    private final BiConsumer<String, Tick> next;
    private final List<String> cautions = new ArrayList<>();

    private final OpenWindows.Listener listener = new OpenWindows.Listener() {
        @Override
        public void closed(String series, Tick tick) {
            next.accept(series, tick);
        }

        @Override
        public void caution(String message) {
            cautions.add(message);
        }
    };

    Assembler(Assembly assembly, BiConsumer<String, Tick> next) {
        this.assembly = assembly;
        this.next = next;
        open = new HeapAssembler(assembly);
    }

    /** Takes a tick, and passes on those of the windows that it closes. The tick itself is passed on if its series feeds nothing, or is kept. */
    public Optional<Rejection> accept(String series, Tick tick) {
        Assembly.Route route = assembly.route(series);
        if (route.collision().isPresent()) {
            return route.collision();
        }
        if (route.alone()) {
            next.accept(series, tick);
        }
        return open.feed(series, tick, listener);
    }

    /** Says that the input has ended, which closes every window. The last of each series is {@linkplain Tick.Window#partial partial}. */
    public void finish() {
        open.finish(listener);
    }

    /** The whole state of the windows that are open, in pieces under names of their own. Call it in place of {@link #finish} to go on later. */
    public Map<String, byte[]> snapshots() {
        return open.snapshots();
    }

    /** Goes on from some {@link #snapshots}. A {@linkplain #cautions caution} names those whose settings have changed, which start afresh. */
    public void restore(Map<String, byte[]> snapshots) {
        snapshots.forEach((id, snapshot) -> {
            if (!open.restore(id, snapshot)) {
                cautions.add(Assembly.obsolete(id));
            }
        });
    }

    /** Sentences on what has looked like a mistake so far, such as a member of a group that has had no tick. */
    public List<String> cautions() {
        return List.copyOf(cautions);
    }
}
