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
 */
public record Parcel(
        String topic,
        int partition,
        long offset,
        @Nullable Original original,
        @Nullable Tick tick,
        boolean inOrder) {
    /** A record's bytes. */
    @SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
    public record Original(byte @Nullable [] key, byte @Nullable [] value) {}

    private static final byte FORMAT = 2;

    /** Where its record is, for a message. */
    public String origin() {
        return topic + "-" + partition + " offset " + offset;
    }

    /** Its bytes in the repartition topic. docs/state-format.md has both formats. */
    public byte[] toBytes() {
        return StateWriter.bytes(out -> {
            out.raw(new byte[] {FORMAT});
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
        out.flag(inOrder);
    }

    public static Parcel fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        return switch (in.get()) {
            case 1 -> fromFormat1(in);
            case FORMAT -> read(new StateReader(in));
            default ->
                throw new InputException(
                        "the repartition topic holds records from a newer release: run that release, or a later one");
        };
    }

    static Parcel read(StateReader in) {
        return new Parcel(
                in.text(),
                in.int32(),
                in.int64(),
                in.flag() ? new Original(in.bytes(), in.bytes()) : null,
                in.flag() ? StoredTicks.read(in) : null,
                in.flag());
    }

    /** It is taken as in order, since the release that wrote it merged nothing. */
    private static Parcel fromFormat1(ByteBuffer in) {
        int partition = in.getInt();
        long offset = in.getLong();
        int keyLength = in.getInt();
        byte[] key = new byte[Math.max(0, keyLength)];
        byte[] value = new byte[in.get(key).remaining()];
        in.get(value);
        return new Parcel("", partition, offset, new Original(keyLength < 0 ? null : key, value), null, true);
    }
}
