package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A long gap between two ticks, which may be real or may be a wrong clock.
 *
 * @param from the series' latest time before it, or null if {@code to} was its first
 * @param punctual whether the tick after the gap arrived at about its own time, which shows that its clock was right
 * @param ticksBefore how many ticks the series had had
 * @param usualGap the series' usual gap until then, in seconds, or 0 if it had none
 * @param checkpoint the series before the gap, or null if it had had no more than one tick
 */
@SuppressWarnings("ArrayRecordComponent") // The bytes are never changed or compared.
record ClockJump(
        @Nullable Instant from,
        Instant to,
        boolean punctual,
        long ticksBefore,
        double usualGap,
        byte @Nullable [] checkpoint) {
    /** Whether a time lies within the gap. A tick that is sent again never does. */
    boolean spans(Instant time) {
        return time.isBefore(to) && (from == null || time.isAfter(from));
    }

    /**
     * Whether a tick within the gap arrived about when it says, and so before the gap could have ended. Its delay must be
     * under half of the way from its time to that end.
     */
    boolean refutedByArrivalOf(Tick tick) {
        Duration half = Duration.between(tick.time().orElseThrow(), to).dividedBy(2);
        return arrivedWithin(half, tick);
    }

    /** Whether a tick's arrival is known, and is nearer than this to its own time. */
    static boolean arrivedWithin(Duration limit, Tick tick) {
        Instant time = tick.time().orElseThrow();
        return tick.received()
                .filter(arrival -> Duration.between(time, arrival).abs().compareTo(limit) < 0)
                .isPresent();
    }

    /** Its length in whole seconds. */
    long seconds() {
        return from == null ? Long.MAX_VALUE : to.getEpochSecond() - from.getEpochSecond();
    }

    void write(StateWriter out) {
        out.time(from);
        out.time(to);
        out.flag(punctual);
        out.int64(ticksBefore);
        out.real(usualGap);
        out.bytes(checkpoint);
    }

    static ClockJump read(StateReader in) {
        Instant from = in.time();
        Instant to = in.time();
        if (to == null) {
            throw new IllegalArgumentException("a jump of the clock has no end");
        }
        return new ClockJump(from, to, in.flag(), in.int64(), in.real(), in.bytes());
    }
}
