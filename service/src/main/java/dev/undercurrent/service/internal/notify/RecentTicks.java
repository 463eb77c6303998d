package dev.undercurrent.service.internal.notify;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.service.internal.page.Board;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The times of a series' latest ticks, as its committed estimates give them. They say how far the series has come, and how late its ticks
 * are as a rule. An estimate is parsed only when its time is asked for.
 *
 * @param estimates oldest first
 */
record RecentTicks(List<Board.Entry> estimates) {
    /** The interval is the median of this many gaps, so that one hole in the data does not set it. */
    private static final int GAPS = 7;

    /** The pace of a feed is judged over spans of at least this long, so that the ticks of one batch are not compared with each other. */
    private static final Duration PACE_SPAN = Duration.ofSeconds(30);

    /** A feed that is further behind than this is a replay, even if it runs at the pace of the clock. */
    private static final Duration LONGEST_DELAY = Duration.ofDays(7);

    /** One tick: its step, the time that it states, and when it arrived, which is not known of an estimate from before a restart. */
    record Stamp(long step, Instant time, Optional<Instant> arrival) {}

    Optional<Stamp> latest() {
        return stamp(estimates.size() - 1);
    }

    /** The usual time between two ticks, if two are known. */
    Optional<Duration> interval() {
        List<Instant> times = IntStream.range(Math.max(0, estimates.size() - GAPS - 1), estimates.size())
                .mapToObj(this::stamp)
                .flatMap(Optional::stream)
                .map(Stamp::time)
                .distinct()
                .sorted()
                .toList();
        return Durations.median(
                IntStream.range(1, times.size()).mapToObj(k -> Duration.between(times.get(k - 1), times.get(k))));
    }

    /**
     * How late the ticks are, if they have kept the pace of the clock over two spans in a row, and otherwise zero. One span would not do,
     * as the first tick after a pause in a backfill can seem to keep that pace.
     */
    Duration steadyDelay() {
        int last = estimates.size() - 1;
        int middle = spanBefore(last);
        if (!keptPace(middle, last) || !keptPace(spanBefore(middle), middle)) {
            return Duration.ZERO;
        }
        return latest().flatMap(tick -> tick.arrival().map(arrival -> Duration.between(tick.time(), arrival)))
                .filter(delay -> delay.compareTo(LONGEST_DELAY) <= 0)
                .orElse(Duration.ZERO);
    }

    /** The index of the latest estimate that arrived at least a span before this one, or a negative number. */
    private int spanBefore(int index) {
        int earlier = index - 1;
        while (earlier >= 0 && arrivalGap(earlier, index).compareTo(PACE_SPAN) < 0) {
            earlier--;
        }
        return earlier;
    }

    /** Whether the ticks' times moved on as the clock did, to within a factor of two. */
    private boolean keptPace(int from, int to) {
        return stamp(from)
                .flatMap(first -> stamp(to).map(last -> Duration.between(first.time(), last.time())))
                .filter(gap -> gap.compareTo(arrivalGap(from, to).multipliedBy(2)) <= 0)
                .filter(gap -> gap.compareTo(arrivalGap(from, to).dividedBy(2)) >= 0)
                .isPresent();
    }

    private Duration arrivalGap(int from, int to) {
        return Duration.ofMillis(
                estimates.get(to).timestamp() - estimates.get(from).timestamp());
    }

    private Optional<Stamp> stamp(int index) {
        if (index < 0) {
            return Optional.empty();
        }
        Board.Entry estimate = estimates.get(index);
        Map<String, String> fields = estimate.fields();
        try {
            return Optional.of(new Stamp(
                    Long.parseLong(fields.getOrDefault("step", "")),
                    Instant.parse(fields.getOrDefault("time", "")),
                    Optional.of(estimate.timestamp())
                            .filter(millis -> millis > 0)
                            .map(Instant::ofEpochMilli)));
        } catch (NumberFormatException | DateTimeException withoutTime) {
            return Optional.empty();
        }
    }
}
