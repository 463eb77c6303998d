package dev.undercurrent.serdes.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The records of the state store. docs/state-format.md describes them down to each filter's own bytes.
 *
 * <pre>
 * key    | kind: 1 | number: 4 | name: UTF-8
 * value  | CRC-32C of the rest: 4 | format: 1 | payload
 *
 * kind   name                number  payload
 * A      series              0       processed at: 8 | stream time: 8 | holding: 1, and if it has any
 *                                     to tell: silence noted: 1 | see StoredIncidents
 * S      series              part    a part of: generation: 8 | rule: text | the series' own bytes
 * T      series              page    generation: 8 | entries, each a flag and, if it is set, a tick
 * R      rule's fingerprint  part    a part of: the rule's settings as JSON
 * P      topic               partition  see StoredPosition
 * X      series              0       see PendingReset
 * W      a series' source    page    see Envelope
 * G      shape and key       part    a part of: see OpenWindows.write
 * H      shape and key       window  an open window
 * I      key and item        part    see ImportPart
 *
 * A first part starts with | parts: 4 | CRC-32C of the whole: 4.
 * A damaged record is kept under | Q | time: 8 | its own key.
 * </pre>
 *
 * Numbers are little-endian. The first five bytes of a value keep their meaning in every format to come, which is how
 * a newer record is told from a damaged one.
 */
public final class StoredFormat {
    /** The kinds of record. */
    public enum Kind {
        ACTIVITY('A'),
        SNAPSHOT('S'),
        TAIL('T'),
        RULE('R'),
        POSITION('P'),
        RESETS('X'),
        WAITING('W'),
        ASSEMBLER('G'),
        OPEN_WINDOW('H'),
        IMPORT('I'),
        QUARANTINE('Q');

        private final byte code;

        Kind(char code) {
            this.code = (byte) code;
        }

        /** Whether a key is of this kind. */
        public boolean has(byte[] key) {
            return key.length >= KEY_HEADER && key[0] == code;
        }

        /** What every key of this kind starts with. */
        public byte[] prefix() {
            return new byte[] {code};
        }
    }

    static final int VERSION = 1;

    /** Half of Kafka's default limit on a record. */
    static final int PART_BYTES = 512 << 10;

    private static final int KEY_HEADER = 5;
    private static final int VALUE_HEADER = 5;
    private static final int PARTS_HEADER = 8;

    private static final byte[] BLANK_HEADER = new byte[VALUE_HEADER];

    private StoredFormat() {}

    private static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    public static byte[] key(Kind kind, int number, String name) {
        byte[] text = name.getBytes(UTF_8);
        return allocate(KEY_HEADER + text.length)
                .put(kind.code)
                .putInt(number)
                .put(text)
                .array();
    }

    public static String name(byte[] key) {
        return new String(key, KEY_HEADER, key.length - KEY_HEADER, UTF_8);
    }

    public static int number(byte[] key) {
        return ByteBuffer.wrap(key).order(ByteOrder.LITTLE_ENDIAN).getInt(1);
    }

    public static byte[] quarantineKey(byte[] key, long time) {
        return allocate(1 + Long.BYTES + key.length)
                .put(Kind.QUARANTINE.code)
                .putLong(time)
                .put(key)
                .array();
    }

    /** The CRC-32C of the bytes from an index on. */
    public static int checksum(byte[] bytes, int from) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, bytes.length - from);
        return (int) crc.getValue();
    }

    private static byte[] seal(byte[] prefix, byte[] payload, int from, int length) {
        byte[] value = new byte[VALUE_HEADER + prefix.length + length];
        System.arraycopy(prefix, 0, value, VALUE_HEADER, prefix.length);
        System.arraycopy(payload, from, value, VALUE_HEADER + prefix.length, length);
        return sealed(value);
    }

    /** A value with this payload. */
    public static byte[] seal(Consumer<StateWriter> payload) {
        return sealed(StateWriter.bytes(out -> {
            out.raw(BLANK_HEADER);
            payload.accept(out);
        }));
    }

    /** Fills in a value's header. */
    static byte[] sealed(byte[] value) {
        value[Integer.BYTES] = VERSION;
        ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).putInt(checksum(value, Integer.BYTES));
        return value;
    }

    /** The one place where stored bytes are validated. */
    public static ByteBuffer open(byte @Nullable [] value) {
        if (value == null || value.length < VALUE_HEADER) {
            throw new DamagedStateException("a record is absent or cut short");
        }
        ByteBuffer in = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN);
        if (in.getInt() != checksum(value, Integer.BYTES)) {
            throw new DamagedStateException("a record fails its checksum");
        }
        int version = Byte.toUnsignedInt(in.get());
        if (version > VERSION) {
            throw new NewerStateException(version, VERSION);
        }
        return in;
    }

    /** The number of records that the bytes take. */
    public static int parts(byte[] whole) {
        return Math.max(1, (whole.length + PART_BYTES - 1) / PART_BYTES);
    }

    /** The records that together hold the bytes, none too large for Kafka. */
    public static List<byte[]> split(byte[] whole) {
        int count = parts(whole);
        List<byte[]> parts = new ArrayList<>(count);
        for (int part = 0; part < count; part++) {
            byte[] prefix = part > 0
                    ? new byte[0]
                    : allocate(PARTS_HEADER)
                            .putInt(count)
                            .putInt(checksum(whole, 0))
                            .array();
            parts.add(seal(prefix, whole, part * PART_BYTES, Math.min(PART_BYTES, whole.length - part * PART_BYTES)));
        }
        return parts;
    }

    /** The bytes that were split, given their first record and a way to get each of the others by its number. */
    public static byte[] join(byte @Nullable [] first, IntFunction<byte @Nullable []> others) {
        List<ByteBuffer> parts = new ArrayList<>(List.of(open(first)));
        int count = parts.get(0).getInt();
        int checksum = parts.get(0).getInt();
        while (parts.size() < count) {
            parts.add(open(others.apply(parts.size())));
        }
        ByteBuffer whole = ByteBuffer.allocate(
                parts.stream().mapToInt(ByteBuffer::remaining).sum());
        parts.forEach(whole::put);
        if (checksum(whole.array(), 0) != checksum) {
            throw new DamagedStateException("its parts don't belong together");
        }
        return whole.array();
    }
}
