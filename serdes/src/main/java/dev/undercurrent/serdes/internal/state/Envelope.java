package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A parcel with the timestamp and the headers of the record that carries it. In this form a tick waits in the store until no earlier one of its
 * series can still come. A page holds some of these, in the order in which they came from one input partition.
 *
 * @param offset that record's offset, which is in the repartition topic if there is one
 */
public record Envelope(Parcel parcel, long timestamp, long offset, List<Header> headers) {
    /** One header of a record. */
    @SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
    public record Header(String key, byte @Nullable [] value) {}

    public static byte[] page(List<Envelope> ticks) {
        return StoredFormat.seal(out -> ticks.forEach(tick -> tick.write(out)));
    }

    /** The page of ticks whose {@linkplain #toBytes bytes} have been joined. */
    public static byte[] page(byte[] ticks) {
        return StoredFormat.seal(out -> out.raw(ticks));
    }

    public byte[] toBytes() {
        return StateWriter.bytes(this::write);
    }

    private void write(StateWriter out) {
        parcel.write(out);
        out.int64(timestamp);
        out.int64(offset);
        out.int32(headers.size());
        for (Header header : headers) {
            out.text(header.key());
            out.bytes(header.value());
        }
    }

    public static List<Envelope> read(byte @Nullable [] page) {
        StateReader in = new StateReader(StoredFormat.open(page));
        List<Envelope> ticks = new ArrayList<>();
        while (in.hasMore()) {
            Envelope tick = new Envelope(Parcel.read(in), in.int64(), in.int64(), new ArrayList<>());
            for (int left = in.count(); left > 0; left--) {
                tick.headers.add(new Header(in.text(), in.bytes()));
            }
            ticks.add(tick);
        }
        return ticks;
    }
}
