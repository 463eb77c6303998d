package dev.undercurrent.engine.internal.store;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A store on the heap. */
public final class MemoryStore implements Store {
    private final NavigableMap<Key, byte[]> stored = new TreeMap<>();

    @Override
    public byte @Nullable [] get(Key key) {
        return stored.get(key);
    }

    @Override
    public void putAll(Map<Key, byte @Nullable []> values) {
        values.forEach((key, value) -> stored.compute(key, (same, replaced) -> value));
    }

    @Override
    public void scan(byte[] prefix, BiConsumer<byte[], byte[]> visitor) {
        for (Map.Entry<Key, byte[]> entry : stored.tailMap(new Key(prefix)).entrySet()) {
            byte[] key = entry.getKey().bytes();
            if (!Store.hasPrefix(key, prefix)) {
                return;
            }
            visitor.accept(key, entry.getValue());
        }
    }
}
