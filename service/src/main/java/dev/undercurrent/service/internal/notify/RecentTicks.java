package dev.undercurrent.service.internal.notify;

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

    /** The pace of a feed is judged over at least this long, so that the ticks of one batch are not compared with each other. */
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
        return IntStream.range(1, times.size())
                .mapToObj(k -> Duration.between(times.get(k - 1), times.get(k)))
                .sorted()
                .skip(Math.max(0, times.size() - 2) / 2)
                .findFirst();
    }

    /** How late the ticks are, if they come at most twice as fast as the clock runs, which a backfill's do not. Otherwise it is zero. */
    Duration steadyDelay() {
        Stamp last = latest().orElse(null);
        if (last == null || last.arrival().isEmpty()) {
            return Duration.ZERO;
        }
        Instant arrival = last.arrival().get();
        int index = estimates.size() - 1;
        while (index >= 0 && estimates.get(index).timestamp() > arrival.minus(PACE_SPAN).toEpochMilli()) {
            index--;
        }
        Stamp earlier = stamp(index).orElse(null);
        if (earlier == null || earlier.arrival().isEmpty()) {
            return Duration.ZERO;
        }
        Duration byTicks = Duration.between(earlier.time(), last.time());
        Duration byClock = Duration.between(earlier.arrival().get(), arrival);
        Duration delay = Duration.between(last.time(), arrival);
        boolean steady = byTicks.compareTo(byClock.multipliedBy(2)) <= 0 && delay.compareTo(LONGEST_DELAY) <= 0;
        return steady ? delay : Duration.ZERO;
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
                    Optional.of(estimate.timestamp()).filter(millis -> millis > 0).map(Instant::ofEpochMilli)));
        } catch (NumberFormatException | DateTimeException withoutTime) {
            return Optional.empty();
        }
    }
}
