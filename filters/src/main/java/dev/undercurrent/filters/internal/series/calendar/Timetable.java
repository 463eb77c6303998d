package dev.undercurrent.filters.internal.series.calendar;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Optional;
import java.util.function.IntFunction;

/** The times of the steps from a series' latest on. */
@FunctionalInterface
public interface Timetable {
    /** The end of the year 9999, after which a time has no standard form. */
    long LAST_SECOND = 253_402_300_799L;

    /** That of a series with no times. */
    Timetable NONE = step -> Optional.empty();

    /** The time of a step, where the latest is step 0. It is empty if the gap is unknown, or the time is after {@link #LAST_SECOND}. */
    Optional<Instant> time(int step);

    /** Steps of so many seconds, or of an unknown length if that is NaN. Whole days follow the clock of the zone. */
    static Timetable ofGaps(Instant latest, double gap, ZoneId zone) {
        long seconds = (long) gap;
        long nanos = Math.round((gap - seconds) * 1e9);
        boolean days = nanos == 0 && seconds % SeriesCalendar.DAY == 0;
        return within(
                latest,
                gap,
                step -> days
                        ? latest.atZone(zone)
                                .plusDays(step * (seconds / SeriesCalendar.DAY))
                                .toInstant()
                        : latest.plusSeconds(step * seconds).plusNanos(step * nanos));
    }

    /** Steps of so many months, each on this day of its month, or on the last if it has no such day. */
    static Timetable ofMonths(Instant latest, long months, int day, ZoneId zone) {
        return within(latest, months * SeriesCalendar.MONTH, step -> {
            ZonedDateTime then = latest.atZone(zone).plusMonths(step * months);
            return then.withDayOfMonth(Math.min(day, then.toLocalDate().lengthOfMonth()))
                    .toInstant();
        });
    }

    private static Timetable within(Instant latest, double gap, IntFunction<Instant> times) {
        return step -> step == 0
                ? Optional.of(latest)
                : Math.abs(latest.getEpochSecond()) + step * gap < LAST_SECOND
                        ? Optional.of(times.apply(step))
                        : Optional.empty();
    }
}
