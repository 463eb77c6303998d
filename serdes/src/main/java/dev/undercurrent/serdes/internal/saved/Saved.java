package dev.undercurrent.serdes.internal.saved;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import dev.undercurrent.filters.internal.series.SnapshotHead;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.WindowsSnapshot;
import dev.undercurrent.serdes.internal.state.StoredPosition;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;

/** One item of a state file. docs/state-format.md has the bytes of each kind. */
@SuppressWarnings("ArrayRecordComponent") // They are only passed along, never compared.
public sealed interface Saved {
    // The letters of the kinds that a pipeline's store holds too.
    char RULE = 'R';
    char SERIES = 'S';
    char WINDOWS = 'G';
    char IN_TRANSIT = 'W';

    /** The letter that starts its bytes. */
    char kind();

    /** Writes what follows that letter. */
    void write(StateWriter out);

    /** An item that belongs in a task's state. */
    sealed interface State extends Saved {
        /** What tells it from others of its kind. */
        String name();

        /** The key of the task that it belongs to. */
        String key(Assembly assembly);

        /** How far it has got. */
        Reach reach();
    }

    /** A rule's effective settings, which come before the first series that refers to them. */
    record RuleJson(String fingerprint, byte[] json) implements Saved {
        @Override
        public char kind() {
            return RULE;
        }

        @Override
        public void write(StateWriter out) {
            out.text(fingerprint);
            out.raw(json);
        }
    }

    /** A series, with the fingerprint of the rule that it ran under. */
    record OfSeries(String name, String rule, byte[] snapshot) implements State {
        @Override
        public char kind() {
            return SERIES;
        }

        @Override
        public void write(StateWriter out) {
            out.text(name);
            out.text(rule);
            out.raw(snapshot);
        }

        @Override
        public String key(Assembly assembly) {
            return assembly.isEmpty() ? name : assembly.keyOf(name);
        }

        @Override
        public Reach reach() {
            SnapshotHead head = SnapshotHead.of(snapshot);
            return new Reach(head.newest(), head.steps() + head.held().size());
        }
    }

    /** The open windows of one id, as the bytes of a {@link WindowsSnapshot}. */
    record OfWindows(String name, byte[] snapshot) implements State {
        @Override
        public char kind() {
            return WINDOWS;
        }

        @Override
        public void write(StateWriter out) {
            out.text(name);
            out.raw(snapshot);
        }

        @Override
        public String key(Assembly assembly) {
            return Assembly.keyIn(name);
        }

        @Override
        public Reach reach() {
            return new Reach(WindowsSnapshot.fromBytes(snapshot).latest(), 0);
        }
    }

    /**
     * Ticks that a pipeline had read and that had yet to reach their key's state, oldest first.
     *
     * @param number tells apart several such items of one key, and gives their order
     */
    record InTransit(String key, int number, List<Passenger> ticks) implements State {
        @Override
        public char kind() {
            return IN_TRANSIT;
        }

        @Override
        public String name() {
            return HexFormat.of().toHexDigits(number) + key;
        }

        @Override
        public void write(StateWriter out) {
            out.text(key);
            out.int32(number);
            for (Passenger each : ticks) {
                out.text(each.series);
                out.flag(each.feeds);
                StoredTicks.write(each.tick, out);
            }
        }

        @Override
        public String key(Assembly assembly) {
            return key;
        }

        @Override
        public Reach reach() {
            return Reach.NOWHERE;
        }
    }

    /** A tick in transit, with its time of arrival. It {@code feeds} the windows of its key, or else is for its series itself. */
    record Passenger(String series, boolean feeds, Tick tick) {}

    /** How far the state has read one partition of its pipeline's input. */
    record Position(StoredPosition position) implements Saved {
        @Override
        public char kind() {
            return 'P';
        }

        @Override
        public void write(StateWriter out) {
            out.text(position.topic());
            out.int32(position.partition());
            out.text(position.topicId());
            out.int64(position.offset());
        }
    }

    /** The last rows that a file gave a series, by which the next file's overlap is found. */
    record LastRows(String series, List<RowMark> rows) implements Saved {
        @Override
        public char kind() {
            return 'L';
        }

        @Override
        public void write(StateWriter out) {
            out.text(series);
            for (RowMark row : rows) {
                out.time(row.time);
                out.int32(row.hash);
            }
        }
    }

    /** A row's time, and a hash of its numbers. */
    record RowMark(Instant time, int hash) {}

    default byte[] toBytes() {
        return StateWriter.bytes(out -> {
            out.int8(kind());
            write(out);
        });
    }

    /** Throws an {@link IllegalArgumentException} if the bytes are no item. */
    static Saved fromBytes(byte[] bytes) {
        StateReader in = new StateReader(bytes);
        try {
            return switch (in.int8()) {
                case RULE -> new RuleJson(in.text(), in.rest());
                case SERIES -> new OfSeries(in.text(), in.text(), in.rest());
                case WINDOWS -> new OfWindows(in.text(), in.rest());
                case IN_TRANSIT ->
                    new InTransit(
                            in.text(),
                            in.int32(),
                            untilEnd(in, () -> new Passenger(in.text(), in.flag(), StoredTicks.read(in))));
                case 'P' -> new Position(new StoredPosition(in.text(), in.int32(), in.text(), in.int64()));
                case 'L' ->
                    new LastRows(
                            in.text(),
                            untilEnd(in, () -> new RowMark(requireNonNullElse(in.time(), Instant.EPOCH), in.int32())));
                default -> throw new IllegalArgumentException("an item is of no known kind");
            };
        } catch (DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException("an item has an impossible time", e);
        }
    }

    private static <T> List<T> untilEnd(StateReader in, Supplier<T> next) {
        List<T> all = new ArrayList<>();
        while (in.hasMore()) {
            all.add(next.get());
        }
        return all;
    }
}
