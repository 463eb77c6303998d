package dev.undercurrent.filters.internal.series.calendar;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** Even steps that leap over closures, so that a Monday follows a Friday, and the open follows the close. */
final class OpeningHours implements Timetable {
    /** A step that is within this share of a gap from a closure's end is the tick at that end. */
    private static final double MARGIN = 0.25;

    private final double gap;
    private final List<Closure> closures;
    private final ZoneId zone;
    private final ZoneId zoneOfDays;

    /** Each run of even steps, by the number of its first. They are found as far as they are asked for. */
    private final NavigableMap<Integer, Timetable> runs = new TreeMap<>();

    /** Closures are on the clock of {@code zone}, and gaps of whole days on that of {@code zoneOfDays}. */
    OpeningHours(Instant latest, double gap, List<Closure> closures, ZoneId zone, ZoneId zoneOfDays) {
        this.gap = gap;
        this.closures = closures;
        this.zone = zone;
        this.zoneOfDays = zoneOfDays;
        runs.put(0, Timetable.ofGaps(latest, gap, zoneOfDays));
    }

    @Override
    public Optional<Instant> time(int step) {
        while (runs.lastKey() < step) {
            addRun();
        }
        Map.Entry<Integer, Timetable> run = Objects.requireNonNull(runs.floorEntry(step));
        return run.getValue().time(step - run.getKey());
    }

    /** Adds the run that starts when the last one has met a closure. */
    private void addRun() {
        Map.Entry<Integer, Timetable> last = runs.lastEntry();
        Instant first = last.getValue().time(0).orElse(null);
        if (first == null) {
            runs.put(Integer.MAX_VALUE, NONE);
            return;
        }
        long now = SeriesCalendar.local(zone, first.getEpochSecond());
        double open = Double.POSITIVE_INFINITY;
        for (Closure closure : closures) {
            open = Math.min(open, nextAfter(closure, now).from() + MARGIN * gap - now);
        }
        int steps = (int) Math.min(Math.max(0, open / gap) + 1, (double) Integer.MAX_VALUE - last.getKey());
        runs.put(
                last.getKey() + steps,
                last.getValue()
                        .time(steps)
                        .map(due -> Timetable.ofGaps(reopening(due), gap, zoneOfDays))
                        .orElse(NONE));
    }

    /** The first time that a closure comes round and has not ended by a local time. */
    private Closure nextAfter(Closure closure, long time) {
        return closure.weeksLater(Math.floorDiv(time + (long) (MARGIN * gap) - closure.to(), Closure.WEEK) + 1);
    }

    /** The end of the closures that a step falls in, or its own time if there are none. Ticks that are days apart keep their time of day. */
    private Instant reopening(Instant due) {
        long time = SeriesCalendar.local(zone, due.getEpochSecond());
        long end = time;
        for (Closure closure : closures) {
            Closure next = nextAfter(closure, time);
            end = next.from() < time ? Math.max(end, next.to()) : end;
        }
        if (gap % SeriesCalendar.DAY == 0) {
            return due.atZone(zoneOfDays)
                    .plusDays(Math.round((double) (end - time) / SeriesCalendar.DAY))
                    .toInstant();
        }
        return end == time
                ? due
                : LocalDateTime.ofEpochSecond(end, 0, ZoneOffset.UTC)
                        .atZone(zone)
                        .toInstant();
    }
}
