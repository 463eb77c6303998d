package dev.undercurrent.filters.internal.series.assembly;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * All the state of one key's {@link OpenWindows}, in the pieces that a store keeps.
 *
 * @param head what {@link OpenWindows#write} gives
 * @param windows each open window, by its number
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
public record WindowsSnapshot(byte[] head, Map<Integer, byte[]> windows) {
    public byte[] toBytes() {
        return StateWriter.bytes(out -> {
            out.bytes(head);
            windows.forEach((number, window) -> {
                out.int32(number);
                out.bytes(window);
            });
        });
    }

    /** Throws an {@link IllegalArgumentException} if the bytes end too soon. */
    public static WindowsSnapshot fromBytes(byte[] bytes) {
        StateReader in = new StateReader(bytes);
        WindowsSnapshot snapshot = new WindowsSnapshot(requireNonNullElse(in.bytes(), new byte[0]), new TreeMap<>());
        while (in.hasMore()) {
            snapshot.windows.put(in.int32(), requireNonNullElse(in.bytes(), new byte[0]));
        }
        return snapshot;
    }

    /** The latest time of each series that feeds the windows. It can be read without their entry. */
    public Map<String, Instant> clocks() {
        return OpenWindows.clocksIn(new StateReader(head));
    }

    /** How far the windows have got: to their latest tick, or to the end of a later window that closed when its series fell idle. */
    public Optional<Instant> latest() {
        return Stream.concat(clocks().values().stream(), OpenWindows.closedUntilIn(new StateReader(head)).stream())
                .max(Comparator.naturalOrder());
    }
}
