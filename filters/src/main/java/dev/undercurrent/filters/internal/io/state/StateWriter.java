package dev.undercurrent.filters.internal.io.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes state as little-endian primitives. {@link StateReader} reads them back in the same order. */
public final class StateWriter {
    /** The first int of a series' snapshot, in every release: the format that this one writes, and the newest that it reads. */
    public static final int SNAPSHOT_FORMAT = 1;

    /** Fewer values than this are not worth a view of the buffer. */
    static final int BULK = 16;

    private static final int FIRST_BYTES = 1024;

    /** A thread keeps its buffer unless that has grown beyond this. */
    private static final int MAX_KEPT_BYTES = 1 << 20;

    private static final ThreadLocal<StateWriter> OF_THREAD = ThreadLocal.withInitial(StateWriter::new);

    private ByteBuffer buffer = allocate(FIRST_BYTES);

    private StateWriter() {}

    /** What {@code content} writes. */
    public static byte[] bytes(Consumer<StateWriter> content) {
        try (Draft draft = draft(content)) {
            return draft.bytes();
        }
    }

    /** What {@code content} writes, for a caller that will most likely not need it. */
    public static Draft draft(Consumer<StateWriter> content) {
        Draft draft = new Draft(OF_THREAD.get());
        try {
            content.accept(draft.out);
            draft.end = draft.out.buffer.position();
            return draft;
        } catch (RuntimeException | Error e) {
            draft.close();
            throw e;
        }
    }

    /** Bytes that stay in the thread's buffer until they are closed. Drafts nest like a stack. */
    public static final class Draft implements AutoCloseable {
        private final StateWriter out;
        private final int start;
        private int end;

        private Draft(StateWriter out) {
            this.out = out;
            start = out.buffer.position();
        }

        public byte[] bytes() {
            byte[] bytes = new byte[end - start];
            out.buffer.get(start, bytes);
            return bytes;
        }

        @Override
        public void close() {
            out.buffer.position(start);
            if (start == 0 && out.buffer.capacity() > MAX_KEPT_BYTES) {
                OF_THREAD.remove();
            }
        }
    }

    private static ByteBuffer allocate(int capacity) {
        return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            int capacity = Math.max(2 * buffer.capacity(), buffer.position() + bytes);
            buffer = allocate(capacity).put(buffer.flip());
        }
        return buffer;
    }

    /** Makes room for about this many more bytes at once, which spares a large state the copies of growing. */
    public void expect(int bytes) {
        room(bytes + bytes / 8);
    }

    public void flag(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
    }

    public void int8(int value) {
        room(1).put((byte) value);
    }

    public void int32(int value) {
        room(4).putInt(value);
    }

    public void int64(long value) {
        room(8).putLong(value);
    }

    public void real(double value) {
        room(8).putDouble(value);
    }

    /** A length, then UTF-8. */
    public void text(String value) {
        byte[] bytes = value.getBytes(UTF_8);
        int32(bytes.length);
        raw(bytes);
    }

    /** A length, −1 for null, then the bytes. */
    public void bytes(byte @Nullable [] bytes) {
        int32(bytes == null ? -1 : bytes.length);
        if (bytes != null) {
            raw(bytes);
        }
    }

    /** A flag, then, if it is set, epoch seconds and nanoseconds. */
    public void time(@Nullable Instant time) {
        flag(time != null);
        if (time != null) {
            int64(time.getEpochSecond());
            int32(time.getNano());
        }
    }

    /** A length, −1 for null, then the values. */
    public void vector(double @Nullable [] values) {
        int32(values == null ? -1 : values.length);
        if (values != null) {
            doubles(values);
        }
    }

    /** The values alone: the reader knows how many. */
    public void doubles(double[] values) {
        if (values.length < BULK) {
            for (double value : values) {
                real(value);
            }
            return;
        }
        room(8 * values.length).asDoubleBuffer().put(values);
        buffer.position(buffer.position() + 8 * values.length);
    }

    public void doubles(double[][] columns) {
        for (double[] column : columns) {
            doubles(column);
        }
    }

    public void chars(char[] values) {
        room(2 * values.length).asCharBuffer().put(values);
        buffer.position(buffer.position() + 2 * values.length);
    }

    public void floats(float[] values) {
        room(4 * values.length).asFloatBuffer().put(values);
        buffer.position(buffer.position() + 4 * values.length);
    }

    /** Particle indices: two bytes each if there are at most 65,536 of them, else four. */
    public void indices(int[] values) {
        boolean narrow = values.length <= StateReader.MAX_NARROW_INDICES;
        ByteBuffer out = room((narrow ? 2 : 4) * values.length);
        for (int value : values) {
            if (narrow) {
                out.putChar((char) value);
            } else {
                out.putInt(value);
            }
        }
    }

    /** A name, a length and a body, which a reader can skip without knowing its layout. */
    public void section(String name, Consumer<StateWriter> body) {
        text(name);
        int32(0);
        int start = buffer.position();
        body.accept(this);
        buffer.putInt(start - 4, buffer.position() - start);
    }

    /** A section that holds some items, one after another, with no count. */
    public <T> void items(String name, Iterable<T> items, BiConsumer<T, StateWriter> writer) {
        section(name, body -> items.forEach(item -> writer.accept(item, body)));
    }

    /** Bytes as they are, with no length. */
    public void raw(byte[] bytes) {
        room(bytes.length).put(bytes);
    }
}
