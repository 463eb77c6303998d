package dev.undercurrent.engine.internal.store;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.Feeding;
import dev.undercurrent.filters.internal.series.assembly.OpenWindows;
import dev.undercurrent.filters.internal.series.assembly.WindowsSnapshot;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The open windows of one task. It finds those of each key in the cache or else in the store, and stores them before each commit. */
public final class TaskWindows {
    /** The owner of a postponed writer. A series may have the same name as an id. */
    private record Owner(String id) {}

    /** Keeps each open window of one id in a record of its own. */
    private final class StoreShelf implements OpenWindows.Shelf {
        private final String id;

        StoreShelf(String id) {
            this.id = id;
        }

        @Override
        public @Nullable StateReader get(int number) {
            byte[] value = records.get(Kind.OPEN_WINDOW, number, id);
            return value == null ? null : new StateReader(StoredFormat.open(value));
        }

        @Override
        public void put(int number, Consumer<StateWriter> window) {
            records.put(Kind.OPEN_WINDOW, number, id, StoredFormat.seal(window));
        }

        @Override
        public void delete(int number) {
            records.delete(Kind.OPEN_WINDOW, number, id);
        }
    }

    private final TaskContext context;
    private final StoredRecords records;
    private final Set<String> ids = new HashSet<>();

    /** Deletes what was stored under entries that have changed or gone, as nothing can close those windows. */
    public TaskWindows(TaskContext context) {
        this.context = context;
        records = context.records();
        Set<String> obsolete = new TreeSet<>();
        records.scan(Kind.ASSEMBLER, (key, value) -> {
            String id = StoredFormat.name(key);
            (context.assembly().start(id, 0).isPresent() ? ids : obsolete).add(id);
        });
        if (!obsolete.isEmpty()) {
            remove(obsolete, (key, value) -> {});
            context.monitor()
                    .caution("the settings under windows or groups have changed, so the windows that were open for "
                            + Words.some(obsolete.stream()
                                    .map(id -> Words.quote(Assembly.keyIn(id)))
                                    .toList())
                            + " start afresh");
        }
    }

    /** The ids that have windows here. */
    public Set<String> ids() {
        return Collections.unmodifiableSet(ids);
    }

    /** The windows of an id, if it has any that can be read. */
    public @Nullable LiveWindows find(String id) {
        LiveWindows live = context.cache().get(this, id, LiveWindows.class);
        return live != null || !ids.contains(id) ? live : load(id);
    }

    private @Nullable LiveWindows load(String id) {
        // The cache may have let them go before they were stored.
        records.buffer().runPostponed(new Owner(id));
        long now = context.scheduler().now();
        LiveWindows live = new LiveWindows(id, context.assembly().start(id, now).orElseThrow());
        try {
            byte[] whole = records.getWhole(Kind.ASSEMBLER, id);
            live.parts = StoredFormat.parts(whole);
            live.windows().read(new StateReader(whole), new StoreShelf(id)::get);
        } catch (DamagedStateException e) {
            remove(Set.of(id), (key, value) -> records.quarantine(key, value, now));
            context.monitor().damagedStateSetAside(Assembly.keyIn(id), String.valueOf(e.getMessage()));
            return null;
        }
        context.cache().keep(this, live);
        return live;
    }

    /** Windows that hold nothing yet. They do not count until they have {@linkplain #changed changed}. */
    public LiveWindows start(Feeding feeding) throws RejectedException {
        context.counts().requireRoomForWindows(ids.size());
        return new LiveWindows(
                feeding.id(),
                OpenWindows.of(
                        feeding.entry(), feeding.key(), context.scheduler().now()));
    }

    /** Puts saved windows in the place of any that their id has. It returns null if no entry can continue them. */
    public @Nullable LiveWindows replace(Saved.OfWindows saved) {
        long now = context.scheduler().now();
        OpenWindows<?> windows = context.assembly().start(saved.name(), now).orElse(null);
        if (windows == null) {
            return null;
        }
        windows.restore(WindowsSnapshot.fromBytes(saved.snapshot()), now);
        LiveWindows old = find(saved.name());
        if (old != null) {
            old.windows().discard();
            changed(old);
            delete(old);
        }
        LiveWindows live = new LiveWindows(
                saved.name(), context.durability() == Durability.WHEN_FULL ? windows.readingAFile() : windows);
        changed(live);
        return live;
    }

    /** Stores some windows before the next commit. */
    public void changed(LiveWindows live) {
        if (live.cachedWeight == 0) {
            ids.add(live.name);
        }
        context.cache().keep(this, live);
        if (context.durability() == Durability.JOURNALED) {
            if (live.writer == null) {
                live.writer = () -> write(live);
            }
            records.buffer().postpone(new Owner(live.name), live.writer);
        }
    }

    private void write(LiveWindows live) {
        live.windows().saveWindows(new StoreShelf(live.name));
        live.parts = records.putWhole(Kind.ASSEMBLER, live.name, StateWriter.bytes(live.windows()::write), live.parts);
    }

    /** Deletes windows of which none has a tick. */
    public void delete(LiveWindows live) {
        records.buffer().runPostponed(new Owner(live.name));
        records.remove(Kind.ASSEMBLER, live.name);
        ids.remove(live.name);
        context.cache().drop(this, live.name);
    }

    /** Deletes all records of some ids without reading them, and gives each key and value to {@code removed}. */
    private void remove(Set<String> gone, BiConsumer<byte[], byte[]> removed) {
        List<Map.Entry<byte[], byte[]>> windows = new ArrayList<>();
        records.scan(Kind.OPEN_WINDOW, (key, value) -> {
            if (gone.contains(StoredFormat.name(key))) {
                windows.add(Map.entry(key, value));
            }
        });
        for (Map.Entry<byte[], byte[]> window : windows) {
            removed.accept(window.getKey(), window.getValue());
            records.delete(Kind.OPEN_WINDOW, StoredFormat.number(window.getKey()), StoredFormat.name(window.getKey()));
        }
        gone.forEach(id -> records.remove(Kind.ASSEMBLER, id, removed));
        ids.removeAll(gone);
    }

    public void close() {
        context.cache().dropAll(this);
    }
}
