package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Applies one series' time rules. It refuses ticks that are late, duplicated or too far ahead, and holds others under {@code grace} to order them. */
public final class Admission {
    private static final String JUMPS = "clock jumps";

    private final TimeRules rules;
    private final Checkpoints checkpoints;
    private final ClockJumps jumps = new ClockJumps();
    private final SequenceNumbers seen = new SequenceNumbers();

    /** In time order, and in order of arrival among equal times. */
    private final NavigableMap<Instant, List<Tick>> held = new TreeMap<>();

    private int heldCount;

    /** The latest own time of any tick that has gone on. */
    private final TimeSlot latest = new TimeSlot();

    public Admission(TimeRules rules, Checkpoints checkpoints) {
        this.rules = rules;
        this.checkpoints = checkpoints;
    }

    public Optional<Rejection> whyRefused(Tick tick) {
        if (tick.sequence().isPresent() && seen.contains(tick.sequence().getAsLong()) && !countsAnew(tick)) {
            return Optional.of(SequenceNumbers.repeated(tick.sequence().getAsLong()));
        }
        Instant time = timeOf(tick);
        if (time == null) {
            return Optional.empty();
        }
        Optional<Rejection> ahead = whyTooFarAhead(time, tick.received().orElse(time), rules.maxAhead());
        if (ahead.isPresent()) {
            return ahead;
        }
        if (latest.isAfter(time) && jumps.refutedBy(tick) == null) {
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

    /** The refusal of a tick that is dated more than {@code maxAhead} after its arrival. */
    public static Optional<Rejection> whyTooFarAhead(Instant time, Instant arrival, Duration maxAhead) {
        return time.isAfter(arrival) && Duration.between(arrival, time).compareTo(maxAhead) > 0
                ? refuse(
                        Rejection.Reason.FUTURE,
                        "the time " + time + " is more than " + Durations.format(maxAhead)
                                + " (maxAhead) after the tick's arrival")
                : Optional.empty();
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

    /** Whether a tick that was not refused goes on at once and alone, so that it may be stepped before it is admitted. */
    public boolean passesAtOnce(Tick tick) {
        Instant time = timeOf(tick);
        return heldCount == 0 && (time == null || (rules.grace().isEmpty() && !latest.isAfter(time)));
    }

    /** The checkpoint to keep if this tick goes on now. Only one that follows a long gap needs any. */
    public byte @Nullable [] checkpointBefore(Tick tick) {
        Instant time = timeOf(tick);
        return time != null && jumps.needsCheckpoint(latest.secondsUntil(time)) ? checkpoints.take() : null;
    }

    /** Takes a tick that {@linkplain #passesAtOnce passes at once} and has been stepped, with the checkpoint from before that. */
    public void admitStepped(Tick tick, byte @Nullable [] checkpoint) {
        noteSequence(tick);
        pass(tick, checkpoint);
    }

    /** Takes a tick that was not refused, and returns the first that is now due, if any. */
    public @Nullable Tick admit(Tick tick) {
        noteSequence(tick);
        Instant time = timeOf(tick);
        if (time != null && latest.isAfter(time)) {
            setClockBack(tick, time);
        }
        if (time == null || (rules.grace().isEmpty() && held.isEmpty())) {
            return pass(tick, checkpointBefore(tick));
        }
        hold(tick, time);
        return nextDue(tick);
    }

    private void noteSequence(Tick tick) {
        if (tick.sequence().isPresent()) {
            if (seen.contains(tick.sequence().getAsLong())) {
                seen.clear();
            }
            seen.add(tick.sequence().getAsLong());
        }
    }

    /** Takes back the ticks that this one shows to have had a wrong clock. */
    private void setClockBack(Tick tick, Instant time) {
        ClockJump jump = Objects.requireNonNull(jumps.refutedBy(tick));
        Tick blank = tick.withValues().at(Objects.requireNonNullElse(jump.from(), time));
        checkpoints.rewind(jump.checkpoint(), jumps.undo(jump), blank);
        latest.set(jump.from());
    }

    /** The next tick that is due now that {@code admitted} has come, if any. */
    public @Nullable Tick nextDue(Tick admitted) {
        Instant time = timeOf(admitted);
        return heldCount > 0 && time != null && due(held.firstKey(), present(time)) ? release() : null;
    }

    /**
     * How far time has moved on, which is to the newest held tick. If that lies far beyond the one that has just come, it may have a
     * wrong clock, and would end the wait of every other. It then counts only when there is no room to wait.
     */
    private Instant present(Instant time) {
        Instant newest = held.lastKey();
        return time.isBefore(newest)
                        && heldCount <= rules.maxHeld()
                        && jumps.isLong(Duration.between(time, newest)
                                .minus(rules.grace().orElse(Duration.ZERO)))
                ? time
                : newest;
    }

    private boolean due(Instant time, Instant newest) {
        return Duration.between(time, newest).compareTo(rules.grace().orElse(Duration.ZERO)) >= 0;
    }

    private void hold(Tick tick, Instant time) {
        held.computeIfAbsent(time, any -> new ArrayList<>(1)).add(tick);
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
        Tick tick = oldest.remove(0);
        return pass(tick, checkpointBefore(tick));
    }

    private Tick pass(Tick tick, byte @Nullable [] checkpoint) {
        Instant time = timeOf(tick);
        if (time != null) {
            jumps.follow(tick, time, latest, checkpoint);
            latest.set(time);
        } else {
            jumps.followUndated(tick);
        }
        return tick;
    }

    public void forget() {
        latest.set(null);
        seen.clear();
        jumps.forget();
    }

    private static @Nullable Instant timeOf(Tick tick) {
        return tick.time().orElse(null);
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
            Tick tick = StoredTicks.read(in);
            hold(tick, StateReader.required(timeOf(tick)));
        }
    }

    /** Writes what has a section of its own, among those at the end of a snapshot. */
    public void writeSections(StateWriter out) {
        if (!jumps.isEmpty()) {
            out.section(JUMPS, jumps::write);
        }
    }

    public void readSections(StateReader in) {
        StateReader body = in.section(JUMPS);
        if (body != null) {
            jumps.read(body);
        } else if (latest.get() != null) {
            jumps.assumeEstablished();
        }
    }
}
