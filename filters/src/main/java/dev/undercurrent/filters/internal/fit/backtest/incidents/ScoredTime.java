package dev.undercurrent.filters.internal.fit.backtest.incidents;

import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import dev.undercurrent.filters.internal.io.settings.Durations;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** The ticks that are scored, in one series or in several, and the time that they stand for. */
public final class ScoredTime {
    /** A span of time, in seconds since 1970. */
    private record Stretch(double from, double to) {}

    private final long ticks;
    private final boolean timed;
    private final List<Stretch> stretches;
    private final double seriesSeconds;
    private final double calendarSeconds;

    private ScoredTime(long ticks, boolean timed, List<Stretch> stretches) {
        this.ticks = ticks;
        this.timed = timed;
        this.stretches = stretches.stream()
                .sorted(Comparator.comparingDouble(Stretch::from))
                .toList();
        double sum = 0;
        double union = 0;
        double reached = Double.NEGATIVE_INFINITY;
        for (Stretch stretch : this.stretches) {
            sum += stretch.to - stretch.from;
            union += Math.max(0, stretch.to - Math.max(reached, stretch.from));
            reached = Math.max(reached, stretch.to);
        }
        seriesSeconds = sum;
        calendarSeconds = union;
    }

    /** Of some ticks of one series. Each lasts until the next, and the last for the usual gap. */
    static ScoredTime of(BitSet ticks, Timeline timeline) {
        List<Stretch> stretches = new ArrayList<>();
        int from = ticks.nextSetBit(0);
        while (timeline.isTimed() && from >= 0) {
            int to = ticks.nextClearBit(from);
            Instant end = to < timeline.size()
                    ? timeline.time(to)
                    : timeline.time(to - 1).plus(timeline.usualGap());
            stretches.add(new Stretch(Durations.epochSeconds(timeline.time(from)), Durations.epochSeconds(end)));
            from = ticks.nextSetBit(to);
        }
        return new ScoredTime(ticks.cardinality(), timeline.isTimed(), stretches);
    }

    /** Of several series together. */
    static ScoredTime pooled(List<ScoredTime> parts) {
        return new ScoredTime(
                parts.stream().mapToLong(ScoredTime::ticks).sum(),
                parts.stream().allMatch(ScoredTime::isTimed),
                parts.stream().flatMap(part -> part.stretches.stream()).toList());
    }

    public long ticks() {
        return ticks;
    }

    /** Whether the ticks of every series have times. */
    public boolean isTimed() {
        return timed;
    }

    /** The weeks in which any series is scored, or NaN without times. */
    public double weeks() {
        return inWeeks(calendarSeconds);
    }

    /** The weeks of each series, added up, or NaN without times. */
    public double seriesWeeks() {
        return inWeeks(seriesSeconds);
    }

    private double inWeeks(double seconds) {
        return timed ? seconds / Durations.seconds(Durations.WEEK) : Double.NaN;
    }
}
