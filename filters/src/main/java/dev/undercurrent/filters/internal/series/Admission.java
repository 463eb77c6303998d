package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.settings.Durations;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import dev.undercurrent.filters.internal.state.StoredTicks;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One series' time rules: which ticks get in, and when they go on to the filter. */
public final class Admission {
    private final TimeRules rules;
    private final SequenceNumbers seen = new SequenceNumbers();

    /** In time order, and in order of arrival among equal times. */
    private final NavigableMap<Instant, List<Tick>> held = new TreeMap<>();

    private int heldCount;

    /** The latest own time of any tick that has gone on. */
    private final TimeSlot latest = new TimeSlot();

    public Admission(TimeRules rules) {
        this.rules = rules;
    }

    public Optional<Rejection> whyRefused(Tick tick) {
        if (tick.sequence().isPresent() && seen.contains(tick.sequence().getAsLong()) && !countsAnew(tick)) {
            return refuse(
                    Rejection.Reason.DUPLICATE,
                    "the series has already had sequence number "
                            + tick.sequence().getAsLong());
        }
        if (tick.time().isEmpty()) {
            return Optional.empty();
        }
        Instant time = tick.time().get();
        if (tick.received().isPresent()
                && time.isAfter(tick.received().get())
                && Duration.between(tick.received().get(), time).compareTo(rules.maxAhead()) > 0) {
            return refuse(
                    Rejection.Reason.FUTURE,
                    "the time " + time + " is more than " + Durations.format(rules.maxAhead())
                            + " (maxAhead) after the tick's arrival");
        }
        if (latest.isAfter(time)) {
            return refuse(Rejection.Reason.LATE, "the time " + time + " is before the series' latest, " + latest.get());
        }
        if (rules.grace().isPresent()
                && heldCount >= rules.maxHeld()
                && !due(min(time, held.firstKey()), max(time, held.lastKey()))) {
            return refuse(
                    Rejection.Reason.LIMIT,
                    "the series already holds " + heldCount + " ticks under grace: raise maxHeld or shorten grace");
        }
        return Optional.empty();
    }

    private static Optional<Rejection> refuse(Rejection.Reason reason, String message) {
        return Optional.of(new Rejection(reason, message));
    }

    /** A number from long ago on a tick that is newer than all before it: the producer's counter has started again. */
    private boolean countsAnew(Tick tick) {
        Instant newest = held.isEmpty() ? latest.get() : held.lastKey();
        return seen.longAgo(tick.sequence().getAsLong())
                && newest != null
                && tick.time().filter(newest::isBefore).isPresent();
    }

    /** Whether {@link #admit} would return this very tick, and no other after it. */
    public boolean passesAtOnce(Tick tick) {
        return heldCount == 0 && (rules.grace().isEmpty() || tick.time().isEmpty());
    }

    /** Takes a tick that was not refused, and returns the first that is now due, if any. */
    public @Nullable Tick admit(Tick tick) {
        if (tick.sequence().isPresent()) {
            if (seen.contains(tick.sequence().getAsLong())) {
                seen.clear();
            }
            seen.add(tick.sequence().getAsLong());
        }
        if (tick.time().isEmpty() || (rules.grace().isEmpty() && held.isEmpty())) {
            return pass(tick);
        }
        hold(tick);
        return nextDue();
    }

    public @Nullable Tick nextDue() {
        return heldCount > 0 && due(held.firstKey(), held.lastKey()) ? release() : null;
    }

    private boolean due(Instant time, Instant newest) {
        return Duration.between(time, newest).compareTo(rules.grace().orElse(Duration.ZERO)) >= 0;
    }

    private void hold(Tick tick) {
        held.computeIfAbsent(tick.time().orElseThrow(), time -> new ArrayList<>(1))
                .add(tick);
        heldCount++;
    }

    public int held() {
        return heldCount;
    }

    /** The oldest tick that is held, whether it is due or not. */
    public Tick release() {
        List<Tick> oldest = held.firstEntry().getValue();
        if (oldest.size() == 1) {
            held.pollFirstEntry();
        }
        heldCount--;
        return pass(oldest.remove(0));
    }

    private Tick pass(Tick tick) {
        if (tick.time().isPresent()) {
            latest.set(tick.time().get());
        }
        return tick;
    }

    public void forget() {
        latest.set(null);
        seen.clear();
    }

    private static Instant min(Instant a, Instant b) {
        return a.isBefore(b) ? a : b;
    }

    private static Instant max(Instant a, Instant b) {
        return a.isBefore(b) ? b : a;
    }

    public void write(StateWriter out) {
        out.time(latest.get());
        seen.write(out);
        out.int32(heldCount);
        held.values().forEach(ticks -> ticks.forEach(tick -> StoredTicks.write(tick, out)));
    }

    public void read(StateReader in) {
        latest.set(in.time());
        seen.read(in);
        for (int left = in.count(); left > 0; left--) {
            hold(StoredTicks.read(in));
        }
    }
}
