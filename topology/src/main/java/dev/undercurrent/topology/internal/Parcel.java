package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.internal.text.InputException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/**
 * An input record as it came, and where from, so that it can be rejected as such at any later stage. */
@SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
record Parcel(byte @Nullable [] key, byte @Nullable [] value, int partition, long offset) {
    private static final byte FORMAT = 1;

    /** In the repartition topic: | format: 1 | partition: 4 | offset: 8 | key's length or −1: 4 | key | value. */
    static Serde<Parcel> serde() {
        return Serdes.serdeFrom((topic, parcel) -> parcel.toBytes(), (topic, bytes) -> fromBytes(bytes));
    }

    private byte[] toBytes() {
        byte[] keyBytes = key == null ? new byte[0] : key;
        byte[] valueBytes = value == null ? new byte[0] : value;
        return ByteBuffer.allocate(17 + keyBytes.length + valueBytes.length)
                .put(FORMAT)
                .putInt(partition)
                .putLong(offset)
                .putInt(key == null ? -1 : key.length)
                .put(keyBytes)
                .put(valueBytes)
                .array();
    }

    private static Parcel fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (in.get() != FORMAT) {
            throw new InputException(
                    "the repartition topic holds records from a newer release: run that release, or a later one");
        }
        int partition = in.getInt();
        long offset = in.getLong();
        int keyLength = in.getInt();
        int valueStart = in.position() + Math.max(0, keyLength);
        byte[] key = keyLength < 0 ? null : Arrays.copyOfRange(bytes, in.position(), valueStart);
        return new Parcel(key, Arrays.copyOfRange(bytes, valueStart, bytes.length), partition, offset);
    }
}
