package dev.undercurrent.engine.internal.store;

import java.util.Arrays;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The bytes of one task's state, by key. It is all that a driver has to provide for the engine's state to outlive a task. */
public interface Store {
    /** A key that can be used in a map. Keys sort by their unsigned bytes. */
    @SuppressWarnings("ArrayRecordComponent") // Its own methods compare the contents.
    record Key(byte[] bytes, int hash) implements Comparable<Key> {
        public Key(byte[] bytes) {
            this(bytes, Arrays.hashCode(bytes));
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && Arrays.equals(bytes, key.bytes);
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public int compareTo(Key other) {
            return Arrays.compareUnsigned(bytes, other.bytes);
        }
    }

    byte @Nullable [] get(Key key);

    /** Writes the values in the map's order. A value of null deletes its key. */
    void putAll(Map<Key, byte @Nullable []> values);

    /** Gives the visitor each key that starts with the prefix, and its value, in the order of the keys. */
    void scan(byte[] prefix, BiConsumer<byte[], byte[]> visitor);

    static boolean hasPrefix(byte[] key, byte[] prefix) {
        return Arrays.equals(key, 0, Math.min(key.length, prefix.length), prefix, 0, prefix.length);
    }
}
