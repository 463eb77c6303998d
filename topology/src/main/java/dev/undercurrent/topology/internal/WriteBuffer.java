package dev.undercurrent.topology.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** What one task has yet to write to its store. It is written before each commit and whenever it grows large, so a key that changes often costs one write. */
final class WriteBuffer {

    /** The heap that a postponed writer keeps: a small series, even if the cache has let it go, or a page of waiting ticks. */
    static final int WRITER_BYTES = 2048;

    /** The heap that an entry takes beyond its key and its value. */
    private static final int ENTRY_BYTES = 96;

    private final KeyValueStore<Bytes, byte[]> store;
    private final LongSupplier maxBytes;
    private final Consumer<Runnable> asBatch;

    /** In the order of their last writes, where null deletes. Without transactions, a crash keeps only the first of them. */
    private final Map<Bytes, byte @Nullable []> values = new LinkedHashMap<>();

    private final Map<Object, Runnable> postponed = new LinkedHashMap<>();
    private long bytes;
    private long flushes;

    /** The values and the postponed writers may each take {@code maxBytes} of the heap. {@code asBatch} runs each batch of writes to the store. */
    WriteBuffer(KeyValueStore<Bytes, byte[]> store, LongSupplier maxBytes, Consumer<Runnable> asBatch) {
        this.asBatch = asBatch;
        this.store = store;
        this.maxBytes = maxBytes;
    }

    byte @Nullable [] get(Bytes key) {
        byte[] value = values.get(key);
        return value != null || values.containsKey(key) ? value : store.get(key);
    }

    /** A value of null deletes the key. */
    void put(Bytes key, byte @Nullable [] value) {
        bytes += size(key, value);
        byte[] replaced = values.remove(key);
        if (replaced != null) {
            bytes -= size(key, replaced);
        }
        values.put(key, value);
        if (bytes > maxBytes.getAsLong()) {
            writeValues();
        }
    }

    private static int size(Bytes key, byte @Nullable [] value) {
        return ENTRY_BYTES + key.get().length + (value == null ? 0 : value.length);
    }

    /** The records with a prefix, leaving out what postponed writers have yet to put. */
    KeyValueIterator<Bytes, byte[]> scan(byte[] prefix) {
        writeValues();
        return store.prefixScan(prefix, new ByteArraySerializer());
    }

    /** Runs {@code writer} before the next commit, in place of any other of that owner. It spares making values that would soon be replaced. */
    void postpone(Object owner, Runnable writer) {
        postponed.put(owner, writer);
        if ((long) WRITER_BYTES * postponed.size() > maxBytes.getAsLong()) {
            catchUp(postponed.keySet().iterator().next());
        }
    }

    /** Runs this owner's writer now, if one waits. */
    void catchUp(Object owner) {
        Runnable writer = postponed.remove(owner);
        if (writer != null) {
            writer.run();
        }
    }

    boolean isEmpty() {
        return values.isEmpty() && postponed.isEmpty();
    }

    /** How often it has been flushed, which is once for each commit that wrote anything. */
    long flushes() {
        return flushes;
    }

    void flush() {
        flushes++;
        postponed.values().forEach(Runnable::run);
        postponed.clear();
        writeValues();
    }

    private void writeValues() {
        asBatch.accept(() -> values.forEach(store::put));
        values.clear();
        bytes = 0;
    }

    void discard() {
        postponed.clear();
        values.clear();
        bytes = 0;
    }
}
