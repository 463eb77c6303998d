package dev.undercurrent.service.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.service.internal.state.Spill;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The ticks that a pipeline has read and that have yet to reach their state, sorted on disk by their key and their time. */
final class Transit {
    /** A task takes one item at a time, within one transaction. */
    private static final int TICKS_PER_ITEM = 100;

    private final Spill spill;
    private final Predicate<String> wanted;

    /** What its keys start with in the spill. No item's kind is this low. */
    private final byte prefix;

    private long count;
    private long others;

    /** {@code attempt} sets it apart from earlier ones in the same spill, and is below 32. */
    Transit(Spill spill, int attempt, Predicate<String> wanted) {
        this.spill = spill;
        this.wanted = wanted;
        prefix = (byte) attempt;
    }

    /** The resets and the pieces of imports that were in transit, and that are not kept. */
    long others() {
        return others;
    }

    /** Takes a parcel that was sent under a name, at a time and an offset of the repartition topic. */
    void add(String name, Parcel parcel, long timestamp, long offset) {
        Parcel.Route route = parcel.route();
        String key = route == null ? name : route.key();
        if (parcel.tick() == null) {
            others++;
        } else if (wanted.test(key)) {
            Tick tick = parcel.tick().receivedAt(Instant.ofEpochMilli(timestamp));
            Instant time = tick.time().or(tick::received).orElseThrow();
            byte[] text = key.getBytes(UTF_8);
            // Flipping the sign makes the bytes of times sort as the times do.
            byte[] order = ByteBuffer.allocate(2 + text.length + 3 * Long.BYTES + Integer.BYTES)
                    .put(prefix)
                    .put(text)
                    .put((byte) 0)
                    .putLong(time.getEpochSecond() ^ Long.MIN_VALUE)
                    .putInt(time.getNano())
                    .putLong(offset)
                    .putLong(count++)
                    .array();
            Saved.Passenger passenger = new Saved.Passenger(route == null ? name : route.series(), route != null, tick);
            spill.put(order, new Saved.InTransit(key, 0, List.of(passenger)).toBytes());
        }
    }

    /** Gives them as items. They are numbered from {@code firstNumber} on. */
    void forEach(int firstNumber, Consumer<Saved> visitor) {
        Deque<Saved.InTransit> open = new ArrayDeque<>();
        int[] number = {firstNumber};
        spill.scan(new byte[] {prefix}, (order, value) -> {
            Saved.InTransit one = (Saved.InTransit) Saved.fromBytes(value);
            if (!open.isEmpty()
                    && (!open.element().key().equals(one.key())
                            || open.element().ticks().size() == TICKS_PER_ITEM)) {
                visitor.accept(open.remove());
            }
            if (open.isEmpty()) {
                open.add(new Saved.InTransit(one.key(), number[0]++, new ArrayList<>()));
            }
            open.element().ticks().addAll(one.ticks());
        });
        open.forEach(visitor);
    }
}
