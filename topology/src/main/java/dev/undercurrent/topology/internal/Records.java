package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.jspecify.annotations.Nullable;

/** One task's state store, as runs of numbered records under a kind and a name. */
record Records(WriteBuffer store) {
    static Records of(ProcessorContext<?, ?> task, String storeName) {
        return new Records(BufferedStore.bufferOf(task, storeName));
    }

    private static Bytes key(Kind kind, int number, String name) {
        return Bytes.wrap(StoredFormat.key(kind, number, name));
    }

    byte @Nullable [] get(Kind kind, int number, String name) {
        return store.get(key(kind, number, name));
    }

    void put(Kind kind, int number, String name, byte[] value) {
        store.put(key(kind, number, name), value);
    }

    void delete(Kind kind, int number, String name) {
        store.put(key(kind, number, name), null);
    }

    /** Keeps a damaged record where it does no harm. */
    void quarantine(byte[] key, byte[] value, long now) {
        store.put(Bytes.wrap(StoredFormat.quarantineKey(key, now)), value);
    }

    /** Stores bytes of any size in place of {@code oldParts} parts, and returns the number of parts that they took. */
    int putWhole(Kind kind, String name, byte[] whole, int oldParts) {
        List<byte[]> parts = StoredFormat.split(whole);
        for (int part = 0; part < Math.max(parts.size(), oldParts); part++) {
            store.put(key(kind, part, name), part < parts.size() ? parts.get(part) : null);
        }
        return parts.size();
    }

    byte[] getWhole(Kind kind, String name, byte @Nullable [] first) {
        return StoredFormat.join(first, part -> get(kind, part, name));
    }

    /** Deletes a run, giving each of its keys and values to {@code removed}. */
    void remove(Kind kind, String name, BiConsumer<byte[], byte[]> removed) {
        for (int number = 0; ; number++) {
            Bytes key = key(kind, number, name);
            byte[] value = store.get(key);
            if (value == null) {
                return;
            }
            removed.accept(key.get(), value);
            store.put(key, null);
        }
    }

    /** Visits every record of a kind, with its name. */
    void scan(Kind kind, BiConsumer<String, byte[]> visitor) {
        scanRecords(kind, (key, value) -> visitor.accept(StoredFormat.name(key), value));
    }

    void scanKeys(Kind kind, Consumer<byte[]> visitor) {
        scanRecords(kind, (key, value) -> visitor.accept(key));
    }

    private void scanRecords(Kind kind, BiConsumer<byte[], byte[]> visitor) {
        try (KeyValueIterator<Bytes, byte[]> records = store.scan(kind.prefix())) {
            records.forEachRemaining(record -> visitor.accept(record.key.get(), record.value));
        }
    }
}
