package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * A record of the repartition topic that waits in the store until no earlier tick of its series can still come. A page
 * holds some of these, in the order in which they came from one input partition.
 *
 * @param offset its offset in the repartition topic
 */
public record WaitingTick(Parcel parcel, long timestamp, long offset, List<Header> headers) {
    public static byte[] page(List<WaitingTick> ticks) {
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

    public static List<WaitingTick> read(byte @Nullable [] page) {
        StateReader in = new StateReader(StoredFormat.open(page));
        List<WaitingTick> ticks = new ArrayList<>();
        while (in.hasMore()) {
            WaitingTick tick = new WaitingTick(Parcel.read(in), in.int64(), in.int64(), new ArrayList<>());
            for (int left = in.count(); left > 0; left--) {
                tick.headers.add(new RecordHeader(in.text(), in.bytes()));
            }
            ticks.add(tick);
        }
        return ticks;
    }
}
