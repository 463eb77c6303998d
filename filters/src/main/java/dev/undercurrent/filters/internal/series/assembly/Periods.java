package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.Hours;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.OptionalLong;

/**
 * Where windows start and end, in {@link Micros}. A window starts whenever the zone's clock shows a multiple of its length, so a day has 23 or
 * 25 hours when the clock changes. Weeks start on Monday.
 */
final class Periods {
    private static final long DAY = Micros.of(Durations.DAY);

    /** The first Monday of 1970 was the fifth of January. */
    private static final long FIRST_MONDAY = 4 * DAY;

    private final long length;
    private final long origin;
    private final ZoneId zone;
    private final ZoneRules rules;

    /** Empty if there is no closure. */
    private final List<Hours> hours;

    Periods(Duration every, ZoneId zone, List<Hours> hours) {
        length = Micros.of(every);
        origin = length % Micros.of(Durations.WEEK) == 0 ? FIRST_MONDAY : 0;
        this.zone = zone;
        rules = zone.getRules();
        this.hours = hours;
    }

    /** The start of the window that has this time. */
    long startOf(long time) {
        long start = lastMultiple(time);
        ZoneOffsetTransition change = rules.previousTransition(Micros.instant(time + 1));
        if (change == null) {
            return start;
        }
        long changedAt = Micros.of(change.getInstant());
        long shift = Micros.of(change.getDuration().abs());
        if (start >= changedAt) {
            // When the clock shows an hour for the second time, only windows that fit into that hour start again.
            boolean repeated = change.isOverlap() && start < changedAt + shift && length > shift;
            return repeated ? startOf(start - 1) : start;
        }
        boolean skipped = change.isGap() && start >= changedAt - shift;
        return skipped ? changedAt : startOf(changedAt - 1);
    }

    /** The end of the window that has this time. */
    long endOf(long time) {
        long end = lastMultiple(time) + length;
        ZoneOffsetTransition change = rules.nextTransition(Micros.instant(time));
        if (change != null) {
            end = Math.min(end, Micros.of(change.getInstant()));
        }
        return startOf(end) == end ? end : endOf(end);
    }

    /** When the clock last showed a multiple of the length, had it always had the offset that it has at this time. */
    private long lastMultiple(long time) {
        long offset = rules.getOffset(Micros.instant(time)).getTotalSeconds() * Micros.PER_SECOND;
        return time - Math.floorMod(time + offset - origin, length);
    }

    boolean isOpen(long time) {
        if (hours.isEmpty()) {
            return true;
        }
        LocalDateTime local = LocalDateTime.ofInstant(Micros.instant(time), zone);
        return hours.stream().anyMatch(range -> range.contain(local));
    }

    /** The start of the first window from this boundary on that lies at least partly within the hours. */
    long firstFrom(long boundary) {
        if (isOpen(boundary)) {
            return boundary;
        }
        for (LocalDate day = LocalDate.ofInstant(Micros.instant(boundary), zone); ; day = day.plusDays(1)) {
            LocalDateTime midnight = day.atStartOfDay();
            OptionalLong opening = hours.stream()
                    .mapToLong(range -> firstShowing(midnight.plusMinutes(range.start())))
                    .filter(time -> time > boundary && isOpen(time))
                    .min();
            if (opening.isPresent()) {
                return startOf(opening.getAsLong());
            }
        }
    }

    /** When the clock first shows this time, or jumps over it. */
    private long firstShowing(LocalDateTime local) {
        ZoneOffsetTransition change = rules.getTransition(local);
        return Micros.of(
                change != null && change.isGap()
                        ? change.getInstant()
                        : local.atZone(zone).toInstant());
    }

    /**
     * Whether a closure, or a gap that was skipped, lies between the end of one window and the start of the next. A night between two
     * windows of a day or more is none, or they would have no differences at all.
     */
    boolean breaksBetween(long end, long start) {
        return start != end || (length < DAY && !(isOpen(end - 1) && isOpen(end)));
    }
}
