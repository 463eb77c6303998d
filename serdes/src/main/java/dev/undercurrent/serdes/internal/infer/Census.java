package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.CounterSigns;
import dev.undercurrent.serdes.internal.file.TickFile;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a configuration makes of a file or a sample: its series, how far apart their ticks are, and what it rejects. */
public final class Census implements TickFile.Sink {
    /** The gaps of a series that its usual one is taken from. */
    private static final int KEPT_GAPS = 101;

    private static final int LATEST_CHANGE_HOUR = 3;

    /** Two series that are taken as one share half of their times. Trades share some. */
    public static final double REPEATS_WHEN_MIXED = 0.4;

    private static final int MAX_SERIES = 100_000;

    /** The share of the series that must have about one usual gap for that to be the interval. */
    private static final double AGREEING = 0.8;

    /** Gaps within this factor of each other are about the same. */
    private static final double SAME = 1.5;

    /** What it has seen of one series. */
    static final class Seen {
        final List<Duration> gaps = new ArrayList<>();
        long ticks;

        /** The earliest and the latest of its ticks' own times, in epoch seconds. */
        final DoubleSummaryStatistics times = new DoubleSummaryStatistics();

        /** Whether every value could be the status of an HTTP response. */
        boolean statuses = true;

        final CounterSigns signs = new CounterSigns();

        @Nullable
        Instant last;
    }

    private final Map<String, Seen> series = new LinkedHashMap<>();
    private long ticks;
    private long falls;
    private long clockChanges;
    private long repeats;
    private long skipped;
    private long rejected;
    private Optional<String> firstRejection = Optional.empty();

    @Override
    public void tick(long line, String name, Tick tick) {
        ticks++;
        Seen seen = series.size() < MAX_SERIES
                ? series.computeIfAbsent(name, any -> new Seen())
                : series.getOrDefault(name, new Seen());
        seen.ticks++;
        seen.signs.add(tick);
        tick.time().ifPresent(time -> seen.times.accept(Durations.epochSeconds(time)));
        seen.statuses &= tick.size() == 1 && WindowChoice.mayBeStatus(tick.value(0));
        tick.time().or(tick::received).ifPresent(time -> {
            if (seen.last != null && time.isBefore(seen.last)) {
                boolean clockChange = clocksGoBack(seen.last, time);
                clockChanges += clockChange ? 1 : 0;
                falls += clockChange ? 0 : 1;
            } else if (time.equals(seen.last)) {
                repeats++;
            } else if (seen.last != null && time.isAfter(seen.last) && seen.gaps.size() < KEPT_GAPS) {
                seen.gaps.add(Duration.between(seen.last, time));
            }
            seen.last = time;
        });
    }

    /** Clocks go back by an hour, in the small hours of a Sunday. With no zone set, local times are read as UTC. */
    private static boolean clocksGoBack(Instant from, Instant to) {
        LocalDateTime local = LocalDateTime.ofInstant(to, ZoneOffset.UTC);
        return local.getDayOfWeek() == DayOfWeek.SUNDAY
                && local.getHour() <= LATEST_CHANGE_HOUR
                && Duration.between(to, from).toHours() < 1;
    }

    @Override
    public void rejected(long line, @Nullable String name, Rejection rejection) {
        if (rejected++ == 0) {
            firstRejection = Optional.of((line > 0 ? "line " + line + ": " : "") + rejection.message());
        }
    }

    @Override
    public void skipped() {
        skipped++;
    }

    Map<String, Seen> series() {
        return series;
    }

    public long ticks() {
        return ticks;
    }

    /** Whether some series' time goes back. */
    public boolean unsorted() {
        return falls > 0;
    }

    /** The usual time between a series' ticks, if most series share one. */
    public Optional<Duration> interval() {
        return intervalOf(series.values());
    }

    static Optional<Duration> intervalOf(Collection<Seen> some) {
        List<Duration> usual = some.stream()
                .flatMap(seen -> Durations.median(seen.gaps.stream()).stream())
                .toList();
        Optional<Duration> middle = Durations.median(usual.stream());
        double seconds = Durations.seconds(middle.orElse(Duration.ZERO));
        long agreeing = usual.stream()
                .filter(gap -> Durations.seconds(gap) < SAME * seconds && seconds < SAME * Durations.seconds(gap))
                .count();
        return middle.filter(any -> agreeing >= AGREEING * usual.size()).map(Durations::rounded);
    }

    /** Lines for a person, which name the first {@code most} series. Ticks that go into windows may share their times. */
    public List<String> report(int most, boolean windowed) {
        List<String> lines = new ArrayList<>();
        lines.add("Found " + (series.size() < MAX_SERIES ? "" : "at least ") + series.size() + " series, with " + ticks
                + " ticks" + (skipped == 0 ? ":" : " (" + skipped + " records or rows are skipped):"));
        series.entrySet().stream()
                .limit(most)
                .forEach(entry -> lines.add(String.format(
                        Locale.ROOT, "  %8d  %s", entry.getValue().ticks, Words.printable(entry.getKey()))));
        if (series.size() > most) {
            lines.add("  and " + (series.size() - most) + " more");
        }
        if (clockChanges > 0 && falls == 0) {
            lines.add(
                    "warning: time goes back on a Sunday night, as local time does in autumn: set input.zone, such as Europe/Berlin");
        }
        if (!windowed && repeats > REPEATS_WHEN_MIXED * (double) ticks) {
            lines.add(
                    "warning: " + repeats
                            + " ticks have the same time as the one before them. If several series are merged into one, add what tells them apart to input.tags");
        }
        if (ticks > 0 && series.values().stream().allMatch(seen -> seen.last == null)) {
            lines.add(
                    "warning: no time was found, so the rows are taken in their order: set input.time if they have one");
        }
        firstRejection.ifPresent(
                first -> lines.add("warning: " + rejected + " would be rejected. The first is " + first));
        return lines;
    }

    public Optional<String> firstRejection() {
        return firstRejection;
    }
}
