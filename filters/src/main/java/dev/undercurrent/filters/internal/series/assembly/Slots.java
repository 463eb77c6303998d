package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The open windows of one key that have had a tick, and which of them have changed since they were stored. Each has a number, given in the order
 * in which they opened, and is stored on its own under that. So a tick costs the same however many are open.
 */
final class Slots<C> {
    /** One open window. Its times are in {@link Micros}. */
    static final class Slot<C> {
        final long start;
        final long end;
        final C contents;
        long ticks;
        private final int number;
        private boolean changed;
        private boolean stored;

        private Slot(int number, long start, long end, C contents) {
            this.number = number;
            this.start = start;
            this.end = end;
            this.contents = contents;
        }
    }

    private final Collector<C> collector;
    private final NavigableMap<Long, Slot<C>> byStart = new TreeMap<>();

    /** In the order in which they opened. */
    private final Set<Slot<C>> byNumber = new LinkedHashSet<>();

    private final Set<Slot<C>> changed = new LinkedHashSet<>();

    /** The numbers of those that were stored and have closed since. */
    private final List<Integer> closed = new ArrayList<>();

    /** It may wrap around, which does no harm. */
    private int nextNumber;

    Slots(Collector<C> collector) {
        this.collector = collector;
    }

    int size() {
        return byStart.size();
    }

    @Nullable
    Slot<C> oldest() {
        return byStart.isEmpty() ? null : byStart.firstEntry().getValue();
    }

    @Nullable
    Slot<C> newest() {
        return byStart.isEmpty() ? null : byStart.lastEntry().getValue();
    }

    /** The one that has this time, if it is open. */
    @Nullable
    Slot<C> at(long time) {
        Map.Entry<Long, Slot<C>> before = byStart.floorEntry(time);
        return before != null && time < before.getValue().end ? before.getValue() : null;
    }

    Slot<C> open(long start, long end) {
        return keep(new Slot<>(nextNumber++, start, end, collector.empty()));
    }

    private Slot<C> keep(Slot<C> slot) {
        byStart.put(slot.start, slot);
        byNumber.add(slot);
        return slot;
    }

    /** Counts a tick that has gone into a window. */
    void count(Slot<C> slot) {
        slot.ticks++;
        if (!slot.changed) {
            slot.changed = true;
            changed.add(slot);
        }
    }

    void remove(Slot<C> slot) {
        byStart.remove(slot.start);
        byNumber.remove(slot);
        changed.remove(slot);
        if (slot.stored) {
            closed.add(slot.number);
        }
    }

    void saveChanges(OpenWindows.Shelf shelf) {
        for (Slot<C> slot : changed) {
            shelf.put(slot.number, out -> write(slot, out));
            slot.changed = false;
            slot.stored = true;
        }
        changed.clear();
        closed.forEach(shelf::delete);
        closed.clear();
    }

    private void write(Slot<C> slot, StateWriter out) {
        out.int64(slot.start);
        out.int64(slot.end);
        out.int64(slot.ticks);
        collector.write(slot.contents, out);
    }

    /** Each window's bytes, by its number. */
    Map<Integer, byte[]> all() {
        Map<Integer, byte[]> all = new TreeMap<>();
        byNumber.forEach(slot -> all.put(slot.number, StateWriter.bytes(out -> write(slot, out))));
        return all;
    }

    /** Says that no shelf has any of them yet. */
    void noneIsStored() {
        for (Slot<C> slot : byNumber) {
            slot.stored = false;
            slot.changed = true;
            changed.add(slot);
        }
    }

    /** Removes them all. */
    void clear() {
        List.copyOf(byNumber).forEach(this::remove);
    }

    /** Writes the range of numbers that may be in use. */
    void write(StateWriter out) {
        out.int32(byNumber.isEmpty() ? nextNumber : byNumber.iterator().next().number);
        out.int32(nextNumber);
    }

    void read(StateReader range, IntFunction<@Nullable StateReader> shelf) {
        int first = range.int32();
        nextNumber = range.int32();
        for (int number = first; number != nextNumber; number++) {
            StateReader in = shelf.apply(number);
            if (in != null) {
                long start = in.int64();
                long end = in.int64();
                long ticks = in.int64();
                Slot<C> slot = keep(new Slot<>(number, start, end, collector.readWindow(in)));
                slot.ticks = ticks;
                slot.stored = true;
            }
        }
    }
}
