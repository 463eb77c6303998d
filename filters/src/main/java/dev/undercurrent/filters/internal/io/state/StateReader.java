package dev.undercurrent.filters.internal.io.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads what {@link StateWriter} wrote. Bytes that end too soon give an {@link IllegalArgumentException}. */
public final class StateReader {
    static final int MAX_NARROW_INDICES = 1 << 16;

    private final ByteBuffer buffer;
    private @Nullable Map<String, StateReader> sections;

    public StateReader(ByteBuffer bytes) {
        buffer = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    public StateReader(byte[] bytes) {
        this(ByteBuffer.wrap(bytes));
    }

    private ByteBuffer need(long bytes) {
        if (bytes < 0 || bytes > buffer.remaining()) {
            throw new IllegalArgumentException("the state ends too soon");
        }
        return buffer;
    }

    private ByteBuffer take(long bytes) {
        ByteBuffer taken = need(bytes).slice(buffer.position(), (int) bytes).order(ByteOrder.LITTLE_ENDIAN);
        buffer.position(buffer.position() + (int) bytes);
        return taken;
    }

    public boolean hasMore() {
        return buffer.hasRemaining();
    }

    public boolean flag() {
        return need(1).get() != 0;
    }

    public int int8() {
        return need(1).get();
    }

    public int int32() {
        return need(4).getInt();
    }

    /** A number of items that follow, each at least a byte long. */
    public int count() {
        int count = int32();
        need(count);
        return count;
    }

    public long int64() {
        return need(8).getLong();
    }

    public double real() {
        return need(8).getDouble();
    }

    public String text() {
        return new String(raw(int32()), UTF_8);
    }

    public byte @Nullable [] bytes() {
        int length = int32();
        return length == -1 ? null : raw(length);
    }

    private byte[] raw(int length) {
        need(length);
        byte[] bytes = new byte[length];
        buffer.get(bytes);
        return bytes;
    }

    public @Nullable Instant time() {
        try {
            return flag() ? Instant.ofEpochSecond(int64(), int32()) : null;
        } catch (DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException("the state has a time that cannot be", e);
        }
    }

    public double @Nullable [] vector() {
        int length = int32();
        if (length == -1) {
            return null;
        }
        need(8L * length);
        return doubles(new double[length]);
    }

    public double[] doubles(double[] into) {
        if (into.length < StateWriter.BULK) {
            for (int i = 0; i < into.length; i++) {
                into[i] = real();
            }
        } else {
            take(8L * into.length).asDoubleBuffer().get(into);
        }
        return into;
    }

    public void doubles(double[][] into) {
        for (double[] column : into) {
            doubles(column);
        }
    }

    public void chars(char[] into) {
        take(2L * into.length).asCharBuffer().get(into);
    }

    public void floats(float[] into) {
        take(4L * into.length).asFloatBuffer().get(into);
    }

    public int[] indices(int[] into) {
        boolean narrow = into.length <= MAX_NARROW_INDICES;
        ByteBuffer bytes = take((narrow ? 2L : 4L) * into.length);
        for (int i = 0; i < into.length; i++) {
            into[i] = narrow ? bytes.getChar() : bytes.getInt();
        }
        return into;
    }

    /** Everything that is left. */
    public byte[] rest() {
        return raw(buffer.remaining());
    }

    /** Everything that is left, as sections by name. Asking again gives the same. */
    public Map<String, StateReader> sections() {
        if (sections == null) {
            sections = new LinkedHashMap<>();
        }
        while (hasMore()) {
            sections.put(text(), new StateReader(take(int32())));
        }
        return sections;
    }

    /** One of the {@link #sections}, or null if the state was stored without it. */
    public @Nullable StateReader section(String name) {
        return sections().get(name);
    }

    /** Reads one of the {@link #sections}, if the state has it. */
    public void section(String name, Consumer<StateReader> body) {
        Optional.ofNullable(section(name)).ifPresent(body);
    }

    /** Reads the items of a section, one after another, until it ends. A state without the section has none. */
    public void items(String name, Consumer<StateReader> item) {
        for (StateReader body = section(name); body != null && body.hasMore(); ) {
            item.accept(body);
        }
    }

    /** A reader of what is left, which moves on its own. */
    public StateReader copy() {
        return new StateReader(buffer);
    }

    /** A part that must be there, such as a vector that is never written as null. */
    public static <T> T required(@Nullable T part) {
        if (part == null) {
            throw new IllegalArgumentException("the state lacks a part");
        }
        return part;
    }
}
