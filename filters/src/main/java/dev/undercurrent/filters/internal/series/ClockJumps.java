package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a wrong clock from a real gap. When a tick comes, the two look the same, so a long gap is followed at once and stays in doubt for
 * some ticks. If a tick from within the gap comes meanwhile, the clock had jumped, and the ticks since then are taken back.
 *
 * <p>Only accepted ticks change what it knows, so replaying those alone gives the same state.
 */
final class ClockJumps {
    /** A gap is long if it is over this many usual ones. Of ticks that come at random, one in 400 follows such a gap. */
    private static final double USUAL_GAPS_IN_A_LONG_ONE = 6;

    /** No gap of up to this many seconds is long, since a network puts ticks out of order by that much. */
    private static final double DISORDER_SECONDS = 5;

    /** The weight of the newest gap in the running average that is the usual gap. */
    private static final double NEWEST_SHARE = 0.125;

    /** A gap stays in doubt for this many ticks, and beyond them for as long as ticks arrive before its end. */
    private static final int TICKS_IN_DOUBT = 16;

    /** A series' start is in doubt for only this many, as any older history would seem to refute it. */
    private static final int FIRST_TICKS = 4;

    /** Each gap in doubt costs a copy of the series' state, so only this many of the longest are kept. */
    private static final int MOST_IN_DOUBT = 3;

    /** A tick that arrives within this of its own time is live. */
    private static final Duration PUNCTUAL = Duration.ofMinutes(1);

    /** Oldest first. It is a shared empty list most of the time. */
    private List<ClockJump> inDoubt = List.of();

    /** The ticks that have gone on, from the first that had a time. */
    private long ticks;

    /** In seconds, or 0 until there has been a gap. */
    private double usualGap;

    /** The gap that a late tick shows to have been a wrong clock, if any. */
    @Nullable
    ClockJump refutedBy(Tick tick) {
        Instant time = tick.time().orElseThrow();
        for (ClockJump jump : inDoubt) {
            if (jump.spans(time)
                    && isLong(Duration.between(time, jump.to()), jump.usualGap())
                    && (jump.refutedByArrivalOf(tick) || (isRecent(jump) && !jump.punctual()))) {
                return jump;
            }
        }
        return null;
    }

    private boolean isRecent(ClockJump jump) {
        return jump.checkpoint() == null ? ticks <= FIRST_TICKS : ticks - jump.ticksBefore() <= TICKS_IN_DOUBT;
    }

    /** Whether a time is far more than this series usually leaves between its ticks. */
    boolean isLong(Duration time) {
        return isLong(time, usualGap);
    }

    private static boolean isLong(Duration time, double usualGap) {
        return Durations.seconds(time) > longGap(usualGap > 0 ? usualGap : unitOf(time));
    }

    private static double longGap(double usualGap) {
        return Math.max(DISORDER_SECONDS, USUAL_GAPS_IN_A_LONG_ONE * usualGap);
    }

    /**
     * The longest of a day, an hour, a minute and a second that divides a time, in seconds. It stands in for a usual gap that is not
     * known yet, since ticks that are whole days apart are likely to be daily.
     */
    private static double unitOf(Duration time) {
        return (double) LongStream.of(86_400, 3600, 60)
                .filter(unit -> time.toSeconds() % unit == 0)
                .findFirst()
                .orElse(1);
    }

    /** Whether a tick that follows a gap of this many seconds needs a checkpoint from before its step. */
    boolean needsCheckpoint(double gap) {
        return ticks > 1 && gap > longGap(usualGap);
    }

    /** Takes note of a tick with a time of its own, which goes on after one at {@code latest}. */
    void follow(Tick tick, Instant time, TimeSlot latest, byte @Nullable [] checkpoint) {
        double gap = latest.secondsUntil(time);
        if (gap > longGap(usualGap)) {
            doubt(new ClockJump(
                    latest.get(), time, ClockJump.arrivedWithin(PUNCTUAL, tick), ticks, usualGap, checkpoint));
        }
        if (gap > 0 && gap < Double.POSITIVE_INFINITY) {
            learn(gap);
        }
        count(tick);
    }

    /** Takes note of a tick that goes on with no time of its own. */
    void followUndated(Tick tick) {
        if (ticks > 0) {
            count(tick);
        }
    }

    private void doubt(ClockJump jump) {
        List<ClockJump> all = new ArrayList<>(inDoubt);
        all.add(jump);
        List<ClockJump> costly =
                all.stream().filter(each -> each.checkpoint() != null).toList();
        if (costly.size() > MOST_IN_DOUBT) {
            all.remove(Collections.min(costly, Comparator.comparingLong(ClockJump::seconds)));
        }
        inDoubt = List.copyOf(all);
    }

    /** A long gap counts as no longer than it must be to be long, so that it cannot hide the next. At first the least gap is the usual one. */
    private void learn(double gap) {
        if (usualGap == 0) {
            usualGap = gap;
        } else if (ticks < FIRST_TICKS) {
            usualGap = Math.min(usualGap, gap);
        } else {
            usualGap += NEWEST_SHARE * (Math.min(gap, longGap(usualGap)) - usualGap);
        }
    }

    private void count(Tick tick) {
        ticks++;
        for (int k = inDoubt.size() - 1; k >= 0; k--) {
            ClockJump jump = inDoubt.get(k);
            if (!isRecent(jump) && !tick.received().orElse(jump.to()).isBefore(jump.to())) {
                List<ClockJump> others = new ArrayList<>(inDoubt);
                others.remove(k);
                inDoubt = List.copyOf(others);
            }
        }
    }

    /** Forgets a refuted gap and all since. Returns the number of ticks that have gone on from its end. */
    long undo(ClockJump jump) {
        inDoubt = List.copyOf(inDoubt.subList(0, inDoubt.indexOf(jump)));
        usualGap = jump.usualGap();
        return ticks - jump.ticksBefore();
    }

    void forget() {
        inDoubt = List.of();
        ticks = 0;
        usualGap = 0;
    }

    /** Whether it knows nothing, and so need not be stored. */
    boolean isEmpty() {
        return ticks == 0;
    }

    /** For a series that has had ticks of which nothing was stored here. Its start is not in doubt. */
    void assumeEstablished() {
        ticks = FIRST_TICKS;
    }

    void write(StateWriter out) {
        out.int64(ticks);
        out.real(usualGap);
        out.int32(inDoubt.size());
        inDoubt.forEach(jump -> jump.write(out));
    }

    void read(StateReader in) {
        ticks = in.int64();
        usualGap = in.real();
        List<ClockJump> stored = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            stored.add(ClockJump.read(in));
        }
        inDoubt = List.copyOf(stored);
    }
}
