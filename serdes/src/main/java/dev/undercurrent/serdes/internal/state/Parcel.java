package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import dev.undercurrent.serdes.internal.text.InputException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A tick on its way from an input record to its series, with what it takes to reject it at any later stage.
 *
 * @param topic empty in a parcel of format 1, which only a pipeline with one input wrote
 * @param original the record as it came; null if the tick is one of many in it
 * @param tick null for a request to reset, and in a parcel of format 1, whose record is yet to be decoded
 * @param inOrder whether all ticks of its series come through one partition
 * @param route null if it is for the series that its key names
 */
public record Parcel(
        String topic,
        int partition,
        long offset,
        @Nullable Original original,
        @Nullable Tick tick,
        boolean inOrder,
        @Nullable Route route) {
    /** The series that a parcel is of, and the key of the windows that it feeds. */
    public record Route(String series, String key) {}

    /** A record's bytes. */
    @SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
    public record Original(byte @Nullable [] key, byte @Nullable [] value) {}

    private static final byte FORMAT = 2;

    /** Only a parcel with a route has this format, so a pipeline without windows can still go back to a release that knows none. */
    private static final byte ROUTED_FORMAT = 3;

    private static final int IN_ORDER = 1;
    private static final int HAS_ROUTE = 2;

    public Parcel(
            String topic,
            int partition,
            long offset,
            @Nullable Original original,
            @Nullable Tick tick,
            boolean inOrder) {
        this(topic, partition, offset, original, tick, inOrder, null);
    }

    public Parcel routed(String series, String key) {
        return new Parcel(topic, partition, offset, original, tick, inOrder, new Route(series, key));
    }

    /** Where its record is, for a message. */
    public String origin() {
        return topic + "-" + partition + " offset " + offset;
    }

    /** Its bytes in the repartition topic. docs/state-format.md has each format. */
    public byte[] toBytes() {
        return StateWriter.bytes(out -> {
            out.raw(new byte[] {route == null ? FORMAT : ROUTED_FORMAT});
            write(out);
        });
    }

    void write(StateWriter out) {
        out.text(topic);
        out.int32(partition);
        out.int64(offset);
        out.flag(original != null);
        if (original != null) {
            out.bytes(original.key);
            out.bytes(original.value);
        }
        out.flag(tick != null);
        if (tick != null) {
            StoredTicks.write(tick, out);
        }
        out.int8((inOrder ? IN_ORDER : 0) | (route == null ? 0 : HAS_ROUTE));
        if (route != null) {
            out.text(route.series);
            out.text(route.key);
        }
    }

    public static Parcel fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        requireRemaining(in, 1);
        return switch (in.get()) {
            case 1 -> fromFormat1(in);
            case FORMAT, ROUTED_FORMAT -> read(new StateReader(in));
            default -> throw fromNewerRelease();
        };
    }

    public static InputException fromNewerRelease() {
        return new InputException(
                "the repartition topic holds records from a newer release: run that release, or a later one");
    }

    static Parcel read(StateReader in) {
        String topic = in.text();
        int partition = in.int32();
        long offset = in.int64();
        Original original = in.flag() ? new Original(in.bytes(), in.bytes()) : null;
        Tick tick = in.flag() ? StoredTicks.read(in) : null;
        int flags = in.int8();
        Route route = (flags & HAS_ROUTE) != 0 ? new Route(in.text(), in.text()) : null;
        return new Parcel(topic, partition, offset, original, tick, (flags & IN_ORDER) != 0, route);
    }

    /** It is taken as in order, since the release that wrote it merged nothing. */
    private static Parcel fromFormat1(ByteBuffer in) {
        requireRemaining(in, Integer.BYTES + Long.BYTES + Integer.BYTES);
        int partition = in.getInt();
        long offset = in.getLong();
        int keyLength = in.getInt();
        requireRemaining(in, keyLength);
        byte[] key = new byte[Math.max(0, keyLength)];
        byte[] value = new byte[in.get(key).remaining()];
        in.get(value);
        return new Parcel("", partition, offset, new Original(keyLength < 0 ? null : key, value), null, true);
    }

    private static void requireRemaining(ByteBuffer in, int bytes) {
        if (in.remaining() < bytes) {
            throw new IllegalArgumentException("the parcel ends too soon");
        }
    }
}
