package dev.undercurrent.filters.internal.series.assembly;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Admission;
import dev.undercurrent.filters.internal.series.Observations;
import dev.undercurrent.filters.internal.series.SequenceNumbers;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The state of one window or group for one key. It takes ticks, and closes its windows in order as event time passes their ends.
 *
 * @param <C> what one window holds
 */
public final class OpenWindows<C> {
    /** Keeps each open window under a number. */
    public interface Shelf {
        @Nullable
        StateReader get(int number);

        void put(int number, Consumer<StateWriter> window);

        void delete(int number);
    }

    /** Takes what comes of the windows. */
    public interface Listener {
        /** The tick that a closed window gives a series. */
        void closed(String series, Tick tick);

        /** A sentence for a person on something that is probably a mistake. */
        void caution(String message);
    }

    /** After this many empty windows in a row, the rest of a gap gives none. */
    static final int MAX_EMPTY = 5000;

    /** In a file whose series take turns, a window with {@code by} waits for at most this many later ones. No wall clock ends its wait for a series that has gone. */
    private static final int MAX_OPEN_IN_TIME_ORDER = 1000;

    private static final int BYTES = 700;
    private static final int BYTES_PER_SOURCE = 250;

    private final Entry entry;
    private final String key;
    private final List<String> outputs;
    private final Periods periods;
    private final long grace;
    private final Collector<C> collector;
    private final Clocks clocks;
    private final Slots<C> slots;

    /** The end of the latest closed window. */
    private long closedUntil = Micros.NONE;

    private int emptyInARow;

    /** The window that follows the latest closed one. It is not stored. */
    private long followingStart;

    private long followingEnd;

    /** Whether each of these has been said. They are not stored, so a restart says them again. */
    private boolean sharingTold;

    private boolean absenceTold;
    private boolean limitTold;

    private boolean inFile;

    private OpenWindows(Entry entry, String key, Collector<C> collector, long now) {
        this.entry = entry;
        this.key = key;
        this.collector = collector;
        outputs = entry.outputs(key);
        periods = entry.timing().periods();
        grace = Micros.of(entry.timing().grace());
        clocks = new Clocks(entry, now);
        slots = new Slots<>(collector);
    }

    /** Windows that have had no tick. {@code now} is the wall clock, in epoch milliseconds. */
    public static OpenWindows<?> of(Entry entry, String key, long now) {
        return new OpenWindows<>(entry, key, entry.newCollector(), now);
    }

    /** Says that its ticks come from a file, and returns it. */
    public OpenWindows<C> readingAFile() {
        inFile = true;
        return this;
    }

    public Entry entry() {
        return entry;
    }

    public List<String> outputs() {
        return outputs;
    }

    /** Puts a tick into its window, or else says why not. It closes no window, unless too many are open. */
    public Optional<Rejection> accept(Feeding feeding, Tick tick, long now, Listener listener) {
        Instant instant = tick.time().or(tick::received).orElse(null);
        Optional<Rejection> unusable = whyUnusable(tick, instant);
        if (instant == null || unusable.isPresent()) {
            return unusable;
        }
        long time = Micros.of(instant);
        Clocks.Source source = clocks.of(feeding);
        if (tick.sequence().isPresent()
                && source.series().equals(feeding.series())
                && source.hasHad(tick.sequence().getAsLong(), time)) {
            return Optional.of(SequenceNumbers.repeated(tick.sequence().getAsLong()));
        }
        if (closedUntil == Micros.NONE) {
            clocks.doubtFirstTick(source, time);
        }
        if (periods.isOpen(time)) {
            Slots.Slot<C> slot = slots.at(time);
            long end = slot == null ? periods.endOf(time) : slot.end;
            if (time < closedUntil || end + grace <= clocks.timeFor(source)) {
                clocks.noteLate(source, feeding, time, now);
                return Optional.of(late(instant, end));
            }
            slot = slot == null ? slots.open(periods.startOf(time), end) : slot;
            collector.add(slot.contents, feeding, tick, time);
            slots.count(slot);
        }
        tellOfOddSource(feeding, source.series(), listener);
        clocks.advance(source, feeding, tick.sequence(), time, now);
        makeRoom(listener);
        return Optional.empty();
    }

    private Optional<Rejection> whyUnusable(Tick tick, @Nullable Instant time) {
        if (time == null) {
            return invalid("the tick has no time, which " + entry.path() + " needs: see input.time (in Java, Tick.at)");
        }
        for (int c = 0; c < tick.size(); c++) {
            if (Math.abs(tick.value(c)) >= Observations.LARGEST_VALUE) {
                return invalid("the value is " + tick.value(c) + ", but its magnitude must be below 1e100");
            }
        }
        return Admission.whyTooFarAhead(
                        time, tick.received().orElse(time), entry.timing().maxAhead())
                .or(() -> Micros.canHold(time)
                        ? collector.whyUnfit(tick).flatMap(OpenWindows::invalid)
                        : invalid("the time " + time + " is not within the years 0 to 9999"));
    }

    private static Optional<Rejection> invalid(String message) {
        return Optional.of(new Rejection(Rejection.Reason.INVALID, message));
    }

    private Rejection late(Instant time, long end) {
        return new Rejection(
                Rejection.Reason.LATE,
                "the time " + time + " is in a window of " + Words.quote(key) + " that ended at " + Micros.instant(end)
                        + " and has closed. To wait longer, raise " + entry.path() + ".grace"
                        + (inFile ? ". For a file that is out of order, set input.order to sort" : ""));
    }

    /** {@code before} is the series that fed the same source last, or empty. */
    private void tellOfOddSource(Feeding feeding, String before, Listener listener) {
        if (sharingTold || before.equals(feeding.series())) {
            return;
        }
        if (!before.isEmpty()) {
            sharingTold = true;
            listener.caution(entry.path() + ": " + Words.quote(before) + " and " + Words.quote(feeding.series())
                    + " both feed the same member of " + Words.quote(key)
                    + ". To keep them apart, list the tag in which they differ under by");
        } else if (!TaggedNames.tags(key).keySet().containsAll(entry.by().orElse(List.of()))) {
            sharingTold = true;
            listener.caution(entry.path() + ": " + Words.quote(feeding.series()) + " lacks one of the tags under by ("
                    + Words.some(entry.by().orElseThrow()) + "), so it feeds " + Words.quote(key));
        }
    }

    private void makeRoom(Listener listener) {
        boolean awaitsUnknown = inFile && entry instanceof WindowEntry && entry.joins();
        while (slots.size() > (awaitsUnknown && clocks.takeTurns() ? MAX_OPEN_IN_TIME_ORDER : entry.maxOpen())) {
            // A file's windows always wait for series that may yet come, so reaching the limit is then no sign of
            // trouble.
            if (!limitTold && !awaitsUnknown) {
                limitTold = true;
                listener.caution(entry.path() + ": " + Words.quote(key) + " has " + entry.maxOpen()
                        + " windows open, which is the most, so the oldest are closed without waiting any longer");
            }
            closeNext(false, listener);
        }
    }

    /** Whether the next window is the one that follows the latest, and not the oldest that has a tick. */
    private boolean continues() {
        Slots.Slot<C> oldest = slots.oldest();
        return closedUntil != Micros.NONE
                && emptyInARow < MAX_EMPTY
                && (oldest == null || followingStart < oldest.start);
    }

    /** The end of the next window to close, or {@link Long#MAX_VALUE} if none will without another tick. */
    private long nextEnd() {
        Slots.Slot<C> oldest = slots.oldest();
        return continues() ? followingEnd : oldest == null ? Long.MAX_VALUE : oldest.end;
    }

    /** Whether event time has passed a window that is yet to be closed. */
    public boolean isDue() {
        return nextEnd() <= clocks.watermark() - grace;
    }

    /** Closes the window that {@linkplain #isDue is due}. */
    public void closeDue(Listener listener) {
        closeNext(false, listener);
        clocks.windowClosed();
    }

    /** The input has ended, so every window up to the latest tick closes. */
    public void closeAll(Listener listener) {
        long latest = clocks.latest();
        if (isUnused()) {
            listener.caution(entry.path() + ": every tick of " + Words.quote(key)
                    + " lies outside its hours. They follow the clock of input.zone");
        }
        for (Slots.Slot<C> last = slots.newest(); last != null && last.start > latest; last = slots.newest()) {
            listener.caution(
                    entry.path() + ": " + Words.count(last.ticks, "tick") + " of " + Words.quote(key)
                            + " at about " + Micros.instant(last.start)
                            + " lay far ahead of those that followed, and went into no window. Correct or remove the rows whose time is wrong");
            slots.remove(last);
        }
        while (slots.size() > 0 || nextEnd() <= latest) {
            closeNext(nextEnd() > latest, listener);
        }
    }

    private void closeNext(boolean partial, Listener listener) {
        Slots.Slot<C> slot = continues() ? null : requireNonNull(slots.oldest());
        long start = slot == null ? followingStart : slot.start;
        long end = slot == null ? followingEnd : slot.end;
        boolean opening = closedUntil != Micros.NONE && periods.breaksBetween(closedUntil, start);
        List<Tick> ticks = collector.close(slot == null ? collector.empty() : slot.contents, end, opening);
        if (slot != null) {
            slots.remove(slot);
        }
        emptyInARow = slot == null ? emptyInARow + 1 : 0;
        follow(end);
        tellOfAbsentMembers(listener);
        Tick.Window window = new Tick.Window(slot == null ? 0 : slot.ticks, partial, opening);
        for (int output = 0; output < ticks.size(); output++) {
            listener.closed(
                    outputs.get(output),
                    ticks.get(output).at(Micros.instant(start)).from(window));
        }
    }

    private void follow(long end) {
        closedUntil = end;
        if (end != Micros.NONE) {
            followingStart = periods.firstFrom(end);
            followingEnd = periods.endOf(followingStart);
        }
    }

    /** A window closes without some member only once the wait for it has been given up. */
    private void tellOfAbsentMembers(Listener listener) {
        List<String> absent = absenceTold ? List.of() : clocks.neverSeen();
        absenceTold = true;
        if (!absent.isEmpty()) {
            listener.caution(entry.path() + ": " + Words.quote(key) + " has had no tick from "
                    + Words.someQuoted(absent)
                    + (absent.size() == 1 ? ", which counts" : ", which count") + " as missing");
        }
    }

    /** Lets the clocks of idle series run on, given the wall-clock time up to which all input has been read. */
    public void runOn(long caughtUpTo) {
        clocks.runOn(caughtUpTo);
    }

    /** The wall-clock time before which no window will close unless a tick comes, or {@link Long#MAX_VALUE} if none ever will. */
    public long idleUntil() {
        long end = nextEnd();
        return end == Long.MAX_VALUE ? end : clocks.earliestToReach(end + grace);
    }

    /** Whether no tick has gone into a window yet. */
    public boolean isUnused() {
        return isEmpty() && closedUntil == Micros.NONE;
    }

    /** Whether no open window has a tick. */
    public boolean isEmpty() {
        return slots.size() == 0;
    }

    /** Roughly its memory. */
    public long bytes() {
        return BYTES + (long) BYTES_PER_SOURCE * clocks.size() + (long) entry.windowBytes() * slots.size();
    }

    /** Puts the windows that have changed since the last time on the shelf, and takes those that have closed off it. */
    public void saveWindows(Shelf shelf) {
        slots.saveChanges(shelf);
    }

    /** Writes all but the open windows. */
    public void write(StateWriter out) {
        slots.write(out);
        out.int64(closedUntil);
        out.int32(emptyInARow);
        clocks.write(out);
        collector.write(out);
    }

    /** A copy of all its state. */
    public WindowsSnapshot snapshot() {
        return new WindowsSnapshot(StateWriter.bytes(this::write), slots.all());
    }

    /** Takes over a copy, while it has had no tick itself. {@code now} is the wall clock. */
    public void restore(WindowsSnapshot snapshot, long now) {
        read(new StateReader(snapshot.head()), number -> {
            byte[] window = snapshot.windows().get(number);
            return window == null ? null : new StateReader(window);
        });
        slots.noneIsStored();
        clocks.restartWaits(now);
    }

    static Map<String, Instant> clocksIn(StateReader head) {
        // The range of the windows' numbers, the end of the last that closed, and the count of empty ones come first.
        head.int64();
        head.int64();
        head.int32();
        return Clocks.timesIn(head);
    }

    /** The end of the last window that has closed, from what {@link #write} gave. It follows the range of the windows' numbers. */
    static Optional<Instant> closedUntilIn(StateReader head) {
        head.int64();
        return Optional.of(head.int64()).filter(time -> time != Micros.NONE).map(Micros::instant);
    }

    /** Drops its open windows, as others take their place. */
    public void discard() {
        slots.clear();
    }

    /** The input has ended for now. Unless it may be a file of one series after another, the series that have come are taken to be all. */
    public void pause(Listener listener) {
        if (clocks.takeTurns() || clocks.size() == 1) {
            clocks.windowClosed();
        }
        while (isDue()) {
            closeDue(listener);
        }
    }

    public void read(StateReader in, IntFunction<@Nullable StateReader> shelf) {
        slots.read(in, shelf);
        follow(in.int64());
        emptyInARow = in.int32();
        clocks.read(in);
        collector.read(in);
    }
}
