package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the start of a series' snapshot says. It can be read without the series' rule.
 *
 * @param latest the latest time of a tick that has had its step
 * @param held the ticks that wait under {@code grace}, oldest first
 */
public record SnapshotHead(Optional<Instant> latest, List<Tick> held, long steps) {
    /** Throws an {@link IllegalArgumentException} if the bytes are no snapshot. */
    public static SnapshotHead of(byte[] snapshot) {
        StateReader in = new StateReader(snapshot);
        in.int32();
        Optional<Instant> latest = Optional.ofNullable(in.time());
        new SequenceNumbers().read(in);
        List<Tick> held =
                Stream.generate(() -> StoredTicks.read(in)).limit(in.count()).toList();
        // The key of its random numbers comes before the count of its steps.
        in.int64();
        return new SnapshotHead(latest, held, in.int64());
    }

    /** The latest time of any tick that the series has taken. */
    public Optional<Instant> newest() {
        return held.isEmpty() ? latest : held.get(held.size() - 1).time();
    }
}
