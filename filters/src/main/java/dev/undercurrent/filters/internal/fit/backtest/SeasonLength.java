package dev.undercurrent.filters.internal.fit.backtest;

import dev.undercurrent.filters.internal.io.settings.Durations;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The length of the cycle that the second baseline repeats. Where the ticks have times it is a span of time, so that gaps do not shift it. */
public final class SeasonLength {
    private static final Duration YEAR_OF_WEEKS = Durations.WEEK.multipliedBy(52);
    private static final Duration YEAR_OF_DAYS = Duration.ofDays(365);

    private final Timeline timeline;
    private final ZoneId zone;
    private final Duration span;
    private final int steps;

    private SeasonLength(Timeline timeline, ZoneId zone, Duration span, int steps) {
        this.timeline = timeline;
        this.zone = zone;
        this.span = span;
        this.steps = steps;
    }

    /** The shortest of a day, a week and a year that holds two ticks. */
    public static Optional<SeasonLength> usual(Timeline timeline, ZoneId zone) {
        Duration gap = timeline.usualSpan(1);
        return Stream.of(Durations.DAY, Durations.WEEK, gap.equals(Durations.WEEK) ? YEAR_OF_WEEKS : YEAR_OF_DAYS)
                .filter(span -> gap.multipliedBy(2).compareTo(span) <= 0)
                .findFirst()
                .flatMap(span -> lasting(span, timeline, zone));
    }

    /** Empty if no two ticks are that far apart. */
    public static Optional<SeasonLength> lasting(Duration span, Timeline timeline, ZoneId zone) {
        int[] steps = IntStream.range(0, timeline.isTimed() ? timeline.size() : 0)
                .map(t -> {
                    int before = timeline.at(timeline.time(t).minus(span));
                    return before == Timeline.NONE ? 0 : t - before;
                })
                .filter(count -> count > 0)
                .sorted()
                .toArray();
        return steps.length == 0
                ? Optional.empty()
                : Optional.of(new SeasonLength(timeline, zone, span, steps[steps.length / 2]));
    }

    /** Empty if the series is no longer than that. */
    public static Optional<SeasonLength> ofSteps(int steps, Timeline timeline, ZoneId zone) {
        return steps < timeline.size()
                ? Optional.of(new SeasonLength(timeline, zone, timeline.usualSpan(steps), steps))
                : Optional.empty();
    }

    /** The number of ticks that it usually has. */
    public int steps() {
        return steps;
    }

    /** The tick that is so many seasons before another, or {@link Timeline#NONE}. Whole days go by the local clock. */
    int before(int index, int seasons) {
        if (span.isZero()) {
            return Math.max(Timeline.NONE, index - seasons * steps);
        }
        Instant time = timeline.time(index);
        Duration back = span.multipliedBy(seasons);
        boolean wholeDays = span.equals(Duration.ofDays(span.toDays()));
        return timeline.at(
                wholeDays ? time.atZone(zone).minusDays(back.toDays()).toInstant() : time.minus(back));
    }
}
