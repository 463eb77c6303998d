package dev.undercurrent.filters.internal.fit.backtest;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.settings.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** When a series' ticks were, so that a value can be found by its time. */
public final class Timeline {
    /** What stands for an index where no tick has the time. */
    static final int NONE = -1;

    /** Empty unless every tick has a time, and they are not all the same. */
    private final List<Instant> times;

    private final int size;
    private final Duration usualGap;

    public Timeline(List<Tick> ticks) {
        size = ticks.size();
        List<Instant> given =
                ticks.stream().flatMap(tick -> tick.time().stream()).toList();
        usualGap = medianSpan(given, 1);
        times = given.size() == size && !usualGap.isZero() ? given : List.of();
    }

    private static Duration medianSpan(List<Instant> times, int steps) {
        return Durations.median(IntStream.range(steps, times.size())
                        .mapToObj(t -> Duration.between(times.get(t - steps), times.get(t)))
                        .filter(span -> span.compareTo(Duration.ZERO) > 0))
                .orElse(Duration.ZERO);
    }

    /** The number of ticks. */
    public int size() {
        return size;
    }

    public boolean isTimed() {
        return !times.isEmpty();
    }

    /** The time of a tick, if the series {@link #isTimed}. */
    public Instant time(int index) {
        return times.get(index);
    }

    /** The median time between two ticks. */
    public Duration usualGap() {
        return usualGap;
    }

    /** The time that so many steps usually take, or zero if there are too few. */
    Duration usualSpan(int steps) {
        return medianSpan(times, steps);
    }

    /** The first tick that is not before a time, or {@link #size} if there is none. */
    public int firstFrom(Instant time) {
        // The search never finds an equal, so it gives the place ahead of all ticks that share the time.
        return -1 - Collections.binarySearch(times, time, (own, wanted) -> own.isBefore(wanted) ? -1 : 1);
    }

    /** The last tick that is not after a time, or −1 if there is none. */
    public int lastUpTo(Instant time) {
        return firstFrom(time.plusNanos(1)) - 1;
    }

    /** The tick that is nearest to a time, if that is less than half the usual gap away, and otherwise {@link #NONE}. */
    int at(Instant time) {
        int after = firstFrom(time);
        int nearest = NONE;
        Duration least = usualGap.dividedBy(2).plusNanos(usualGap.toNanosPart() % 2);
        for (int index = Math.max(0, after - 1); index <= Math.min(after, times.size() - 1); index++) {
            Duration distance = Duration.between(times.get(index), time).abs();
            if (distance.compareTo(least) < 0) {
                nearest = index;
                least = distance;
            }
        }
        return nearest;
    }

    boolean sameAs(Timeline other) {
        return size == other.size && times.equals(other.times);
    }
}
