package dev.undercurrent.filters.internal.io.state;

import dev.undercurrent.filters.Tick;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/** A tick in stored state: its time, its arrival, a byte that says which of its sequence number, its noise, its window and its counter follow, its values and its inputs. */
public final class StoredTicks {
    private static final int HAS_SEQUENCE = 1;
    private static final int HAS_NOISE = 2;
    private static final int HAS_WINDOW = 4;
    private static final int HAS_COUNTER = 8;

    private StoredTicks() {}

    public static void write(Tick tick, StateWriter out) {
        out.time(tick.time().orElse(null));
        out.time(tick.received().orElse(null));
        out.int8((tick.sequence().isPresent() ? HAS_SEQUENCE : 0)
                | (tick.noiseSd().isPresent() ? HAS_NOISE : 0)
                | (tick.window().isPresent() ? HAS_WINDOW : 0)
                | (tick.counter().isPresent() ? HAS_COUNTER : 0));
        tick.sequence().ifPresent(out::int64);
        tick.noiseSd().ifPresent(out::real);
        tick.window().ifPresent(window -> {
            out.int64(window.ticks());
            out.flag(window.partial());
            out.flag(window.opening());
        });
        tick.counter().ifPresent(counter -> {
            out.flag(counter.delta());
            out.time(counter.since().orElse(null));
        });
        out.vector(tick.values());
        out.vector(tick.inputs());
    }

    public static Tick read(StateReader in) {
        Instant time = in.time();
        Instant received = in.time();
        int parts = in.int8();
        OptionalLong sequence = (parts & HAS_SEQUENCE) != 0 ? OptionalLong.of(in.int64()) : OptionalLong.empty();
        double noiseSd = (parts & HAS_NOISE) != 0 ? in.real() : Double.NaN;
        Tick.Window window = (parts & HAS_WINDOW) != 0 ? new Tick.Window(in.int64(), in.flag(), in.flag()) : null;
        Tick.Counter counter =
                (parts & HAS_COUNTER) != 0 ? new Tick.Counter(in.flag(), Optional.ofNullable(in.time())) : null;
        Tick tick = Tick.of(StateReader.required(in.vector())).drivenBy(StateReader.required(in.vector()));
        tick = Double.isNaN(noiseSd) ? tick : tick.withNoiseSd(noiseSd);
        tick = window == null ? tick : tick.from(window);
        tick = counter == null ? tick : tick.countedBy(counter);
        tick = time == null ? tick : tick.at(time);
        tick = received == null ? tick : tick.receivedAt(received);
        return sequence.isEmpty() ? tick : tick.numbered(sequence.getAsLong());
    }
}
