package dev.undercurrent.filters.internal.series.calendar;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * When one series ticks, as learned from the times of its ticks: the usual gap, whether that is a number of months, and which stretches
 * of the week are closed. A regular series that ticks more often than daily pays only for the {@link Cadence}.
 */
public final class SeriesCalendar {
    static final long DAY = 86_400;

    /** The mean length of a Gregorian month. */
    static final double MONTH = 30.436875 * DAY;

    /** No month is shorter than this, even with a change of the clocks. */
    private static final long SHORTEST_MONTH = 27 * DAY;

    /** The day of the month that stands for its last. */
    private static final int MONTH_END = 31;

    /** This is room for two closures a day, each in three versions that jitter has made. */
    private static final int MAX_CLOSURES = 48;

    private final ZoneId zone;
    private final Cadence cadence = new Cadence();

    /** The number of months in a gap, where any other gap has none. */
    private final Vote months = new Vote();

    private int dayOfMonth;

    /** Whether ticks that are days apart kept to UTC when the zone's clocks last changed, as plain dates do. */
    private boolean keepsToUtc;

    /** The epoch second at which the first gap began. */
    private long start;

    private List<Closure> closures = List.of();

    /** Days and weeks follow the clock of this zone. */
    public SeriesCalendar(ZoneId zone) {
        this.zone = zone;
    }

    /** Whether it has seen a gap. */
    public boolean started() {
        return !Double.isNaN(months.candidate());
    }

    /** Learns from a gap of more than no seconds, which ends at this tick. */
    public void add(double gap, Instant time) {
        long to = time.getEpochSecond();
        if (Math.abs(to) + gap > Timetable.LAST_SECOND) {
            return;
        }
        long from = to - (long) gap;
        if (!started()) {
            start = from;
        }
        double usual = cadence.gap();
        if (gap > usual && Closure.isPause(gap, usual) && usual < Closure.WEEK && cadence.regular()) {
            closures = Closure.after(closures, local(zone, from), local(zone, to), usual).stream()
                    .sorted(Comparator.comparingInt(Closure::weeks).reversed())
                    .limit(MAX_CLOSURES)
                    .toList();
        }
        if (gap > DAY / 2.0 && local(zone, to) - local(zone, from) != to - from) {
            keepsToUtc = gap % DAY == 0;
        }
        months.cast(gap < SHORTEST_MONTH ? 0 : monthsBetween(date(from), date(to)), 0);
        cadence.add(gap);
    }

    /** An epoch second on the clock of a zone. */
    static long local(ZoneId zone, long second) {
        return second + zone.getRules().getOffset(Instant.ofEpochSecond(second)).getTotalSeconds();
    }

    private ZoneId zoneOfDays() {
        return keepsToUtc ? ZoneOffset.UTC : zone;
    }

    private LocalDate date(long second) {
        return LocalDate.ofInstant(Instant.ofEpochSecond(second), zoneOfDays());
    }

    /** The months between two dates if they are on the same day of the month, of which it takes note, and otherwise 0. */
    private double monthsBetween(LocalDate from, LocalDate to) {
        int day = falls(from, MONTH_END) && falls(to, MONTH_END)
                ? MONTH_END
                : Math.max(from.getDayOfMonth(), to.getDayOfMonth());
        if (!falls(from, day) || !falls(to, day)) {
            return 0;
        }
        dayOfMonth = day;
        return (double) ChronoUnit.MONTHS.between(from.withDayOfMonth(1), to.withDayOfMonth(1));
    }

    private static boolean falls(LocalDate date, int day) {
        return date.getDayOfMonth() == Math.min(day, date.lengthOfMonth());
    }

    private boolean monthly() {
        return months.candidate() > 0 && months.lead() > 0;
    }

    /** The usual seconds between ticks, or NaN before the first gap. Months count with their mean length. */
    public double usualGap() {
        return monthly() ? months.candidate() * MONTH : cadence.gap();
    }

    /**
     * The times of the steps after the latest tick. A step is the rule's interval if it has one, and then follows months and closures
     * only if that is about the usual gap.
     */
    public Timetable after(Instant latest, Optional<Duration> interval) {
        double usual = usualGap();
        double gap = interval.isPresent() ? Durations.seconds(interval.get()) : usual;
        boolean follows = Math.abs(gap - usual) < Cadence.JITTER * usual;
        if (follows && monthly()) {
            return Timetable.ofMonths(latest, (long) months.candidate(), dayOfMonth, zoneOfDays());
        }
        Timetable even = Timetable.ofGaps(latest, gap, zoneOfDays());
        if (closures.isEmpty() || !follows || !cadence.regular()) {
            return even;
        }
        // A series that is too young to have shown a closure three times is believed after two.
        int enough = latest.getEpochSecond() - start < Closure.SURE * Closure.WEEK ? Closure.SURE - 1 : Closure.SURE;
        long now = local(zone, latest.getEpochSecond());
        List<Closure> standing = closures.stream()
                .filter(closure -> closure.weeks() >= enough && closure.standsAt(now))
                .toList();
        return standing.isEmpty() ? even : new OpeningHours(latest, gap, standing, zone, zoneOfDays());
    }

    public void write(StateWriter out) {
        cadence.write(out);
        months.write(out);
        out.int8(dayOfMonth);
        out.flag(keepsToUtc);
        out.int64(start);
        out.int32(closures.size());
        closures.forEach(closure -> closure.write(out));
    }

    public void read(StateReader in) {
        cadence.read(in);
        months.read(in);
        dayOfMonth = in.int8();
        keepsToUtc = in.flag();
        start = in.int64();
        closures = Stream.generate(() -> Closure.read(in)).limit(in.count()).toList();
    }
}
