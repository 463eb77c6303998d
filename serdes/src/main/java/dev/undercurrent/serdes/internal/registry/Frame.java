package dev.undercurrent.serdes.internal.registry;

import java.nio.ByteBuffer;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Confluent's framing of a record: a zero byte, the schema's id in four big-endian bytes, and then the content. */
public final class Frame {
    public static final int HEADER_BYTES = 5;

    private Frame() {}

    /** The schema's id, if the bytes are framed. */
    public static OptionalInt id(byte @Nullable [] bytes) {
        return bytes != null && bytes.length >= HEADER_BYTES && bytes[0] == 0
                ? OptionalInt.of(ByteBuffer.wrap(bytes).getInt(1))
                : OptionalInt.empty();
    }

    public static byte[] header(int id) {
        return ByteBuffer.allocate(HEADER_BYTES).put((byte) 0).putInt(id).array();
    }
}
