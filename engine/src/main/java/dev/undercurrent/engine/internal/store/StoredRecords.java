package dev.undercurrent.engine.internal.store;

import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.util.List;
import java.util.function.BiConsumer;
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
}
