package dev.undercurrent.engine.internal.store;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What one task has yet to write to its store, so that a key that changes often costs one write. The driver flushes it before each commit. It also
 * writes whenever it passes its limit, so a driver that is not told of commits gives it a limit of 0.
 */
public final class WriteBuffer {

    /** The heap that a postponed writer keeps: a small series, even if the cache has let it go, or a page of waiting ticks. */
    public static final int WRITER_BYTES = 2048;

    /** The heap that an entry takes beyond its key and its value. */
    private static final int ENTRY_BYTES = 96;

    private final Store store;
    private final LongSupplier maxBytes;

    /** In the order of their last writes, where null deletes. Without transactions, a crash keeps only the first of them. */
    private final Map<Store.Key, byte @Nullable []> values = new LinkedHashMap<>();

    private final Map<Object, Runnable> postponed = new LinkedHashMap<>();
    private long bytes;
    private long flushes;

    /** The values and the postponed writers may each take {@code maxBytes} of the heap.  */
    public WriteBuffer(Store store, LongSupplier maxBytes) {
        this.store = store;
        this.maxBytes = maxBytes;
    }

    byte @Nullable [] get(Store.Key key) {
        byte[] value = values.get(key);
        return value != null || values.containsKey(key) ? value : store.get(key);
    }

    /** A value of null deletes the key. */
    void put(Store.Key key, byte @Nullable [] value) {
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

    private static int size(Store.Key key, byte @Nullable [] value) {
        return ENTRY_BYTES + key.bytes().length + (value == null ? 0 : value.length);
    }

    /** Visits the records with a prefix, leaving out what postponed writers have yet to put. */
    void scan(byte[] prefix, BiConsumer<byte[], byte[]> visitor) {
        writeValues();
        store.scan(prefix, visitor);
    }

    /** Runs {@code writer} before the next commit, in place of any other of that owner. It spares making values that would soon be replaced. */
    public void postpone(Object owner, Runnable writer) {
        postponed.put(owner, writer);
        if ((long) WRITER_BYTES * postponed.size() > maxBytes.getAsLong()) {
            runPostponed(postponed.keySet().iterator().next());
        }
    }

    /** This owner's writer, if one waits. */
    @Nullable
    Runnable postponed(Object owner) {
        return postponed.get(owner);
    }

    /** Runs this owner's writer now, if one waits. */
    public void runPostponed(Object owner) {
        Runnable writer = postponed.remove(owner);
        if (writer != null) {
            writer.run();
        }
    }

    public boolean isEmpty() {
        return values.isEmpty() && postponed.isEmpty();
    }

    /** How often it has been flushed, which is once for each commit that wrote anything. */
    long flushes() {
        return flushes;
    }

    public void flush() {
        if (isEmpty()) {
            return;
        }
        flushes++;
        postponed.values().forEach(Runnable::run);
        postponed.clear();
        writeValues();
    }

    private void writeValues() {
        store.putAll(values);
        values.clear();
        bytes = 0;
    }

    /** Forgets what waits, as when its transaction was aborted. */
    public void discard() {
        postponed.clear();
        values.clear();
        bytes = 0;
    }
}
