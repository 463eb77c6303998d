package dev.undercurrent.filters.internal.state;

import dev.undercurrent.filters.Tick;
import java.time.Instant;
import java.util.Objects;
import java.util.OptionalLong;

/** A tick in stored state: its time, its arrival, a flag with the sequence number after it if set, its values and its inputs. */
public final class StoredTicks {
    private StoredTicks() {}

    public static void write(Tick tick, StateWriter out) {
        out.time(tick.time().orElse(null));
        out.time(tick.received().orElse(null));
        out.flag(tick.sequence().isPresent());
        tick.sequence().ifPresent(out::int64);
        out.vector(tick.values());
        out.vector(tick.inputs());
    }

    public static Tick read(StateReader in) {
        Instant time = in.time();
        Instant received = in.time();
        OptionalLong sequence = in.flag() ? OptionalLong.of(in.int64()) : OptionalLong.empty();
        Tick tick = Tick.of(Objects.requireNonNull(in.vector())).drivenBy(Objects.requireNonNull(in.vector()));
        tick = time == null ? tick : tick.at(time);
        tick = received == null ? tick : tick.receivedAt(received);
        return sequence.isEmpty() ? tick : tick.numbered(sequence.getAsLong());
    }
}
