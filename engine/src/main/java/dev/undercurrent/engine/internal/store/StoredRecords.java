package dev.undercurrent.engine.internal.store;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One task's state store, as runs of numbered records under a kind and a name. */
public record StoredRecords(WriteBuffer buffer) {
    private static Store.Key key(Kind kind, int number, String name) {
        return new Store.Key(StoredFormat.key(kind, number, name));
    }

    public byte @Nullable [] get(Kind kind, int number, String name) {
        return buffer.get(key(kind, number, name));
    }

    public void put(Kind kind, int number, String name, byte[] value) {
        buffer.put(key(kind, number, name), value);
    }

    public void delete(Kind kind, int number, String name) {
        buffer.put(key(kind, number, name), null);
    }

    /** Keeps a damaged record where it does no harm. */
    public void quarantine(byte[] key, byte[] value, long now) {
        buffer.put(new Store.Key(StoredFormat.quarantineKey(key, now)), value);
    }

    /** Stores bytes of any size in place of {@code oldParts} parts, and returns the number of parts that they took. */
    int putWhole(Kind kind, String name, byte[] whole, int oldParts) {
        List<byte[]> parts = StoredFormat.split(whole);
        for (int part = 0; part < Math.max(parts.size(), oldParts); part++) {
            buffer.put(key(kind, part, name), part < parts.size() ? parts.get(part) : null);
        }
        return parts.size();
    }

    byte[] getWhole(Kind kind, String name, byte @Nullable [] first) {
        return StoredFormat.join(first, part -> get(kind, part, name));
    }

    /** Deletes a run. */
    public void remove(Kind kind, String name) {
        remove(kind, name, (key, value) -> {});
    }

    /** Deletes a run, giving each of its keys and values to {@code removed}. */
    public void remove(Kind kind, String name, BiConsumer<byte[], byte[]> removed) {
        for (int number = 0; ; number++) {
            Store.Key key = key(kind, number, name);
            byte[] value = buffer.get(key);
            if (value == null) {
                return;
            }
            removed.accept(key.bytes(), value);
            buffer.put(key, null);
        }
    }

    /** Visits every record of a kind, with its key. */
    public void scan(Kind kind, BiConsumer<byte[], byte[]> visitor) {
        buffer.scan(kind.prefix(), visitor);
    }

    /** Gives each page of the tail that follows a snapshot, as it is stored and as its entries. */
    void readTail(String name, long generation, BiConsumer<byte[], List<Optional<Tick>>> pages) {
        // Pages are overwritten in place, so the tail ends at one that is not full or is from an older generation.
        boolean full = true;
        for (int number = 0; full; number++) {
            byte[] value = get(Kind.TAIL, number, name);
            if (value == null) {
                return;
            }
            StoredSeries.Page page = StoredSeries.readPage(value);
            if (page.generation() != generation) {
                return;
            }
            pages.accept(value, page.entries());
            full = page.entries().size() == StoredSeries.PAGE_ENTRIES;
        }
    }

    /** A stored series, if there is one. {@code rules} gives the rule with a fingerprint, and {@code inForce} is null if it is to keep that. */
    public Optional<SeriesCopy> series(String name, Function<String, StoredRule> rules, @Nullable StoredRule inForce) {
        byte[] first = get(Kind.SNAPSHOT, 0, name);
        if (first == null) {
            return Optional.empty();
        }
        StoredSeries.Snapshot snapshot = StoredSeries.readSnapshot(getWhole(Kind.SNAPSHOT, name, first));
        List<Optional<Tick>> tail = new ArrayList<>();
        readTail(name, snapshot.generation(), (page, entries) -> tail.addAll(entries));
        return Optional.of(new SeriesCopy(name, rules.apply(snapshot.rule()), inForce, snapshot.series(), tail));
    }

    /** What {@link #putWhole} stored. */
    public byte[] getWhole(Kind kind, String name) {
        return getWhole(kind, name, get(kind, 0, name));
    }

    /** The stored pieces of one imported item, up to the first that is absent or damaged. */
    public List<ImportPart> importParts(String name) {
        List<ImportPart> parts = new ArrayList<>();
        try {
            for (byte[] value = get(Kind.IMPORT, 0, name);
                    value != null;
                    value = get(Kind.IMPORT, parts.size(), name)) {
                parts.add(ImportPart.fromBytes(value));
            }
        } catch (DamagedStateException | IllegalArgumentException damaged) {
            // The item then stays incomplete, until it is imported again.
        }
        return parts;
    }
}
