package dev.undercurrent.filters.internal.io.settings;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Hours that come round each week, such as {@code Mon-Fri 09:30-16:00}. Without days they are those of every day, and without times they
 * are whole days. The start belongs to them and the end does not. An end before the start is on the next day.
 *
 * @param days the days on which they start
 * @param start minutes after midnight
 * @param end minutes after the same midnight, so up to two days' worth
 */
public record Hours(Set<DayOfWeek> days, int start, int end) {
    /** What a message says that the text must be. */
    public static final String RULE =
            "be days, a range of times or both, such as \"Sun 02:00-03:00\", \"Mon-Fri 22:00-06:00\" or \"Sat,Sun\"";

    private static final int MINUTES_IN_A_DAY = 24 * 60;
    private static final Pattern TIMES = Pattern.compile("(\\d\\d?):([0-5]\\d) ?- ?(\\d\\d?):([0-5]\\d)$");

    /** The hours that a text names, unless it is wrong. */
    public static Optional<Hours> parse(String text) {
        String stripped = text.strip();
        Matcher times = TIMES.matcher(stripped);
        if (!times.find()) {
            return days(stripped).map(days -> new Hours(days, 0, MINUTES_IN_A_DAY));
        }
        int start = 60 * Integer.parseInt(times.group(1)) + Integer.parseInt(times.group(2));
        int end = 60 * Integer.parseInt(times.group(3)) + Integer.parseInt(times.group(4));
        if (start >= MINUTES_IN_A_DAY || end > MINUTES_IN_A_DAY || start == end) {
            return Optional.empty();
        }
        return days(times.start() == 0 ? "Mon-Sun" : stripped.substring(0, times.start()))
                .map(days -> new Hours(days, start, end > start ? end : end + MINUTES_IN_A_DAY));
    }

    /** Days and ranges of days, with commas between them. A range may run over the end of the week. */
    private static Optional<Set<DayOfWeek>> days(String text) {
        Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
        for (String range : text.split(",", -1)) {
            String[] ends = range.split("-", 2);
            Optional<DayOfWeek> first = day(ends[0]);
            Optional<DayOfWeek> last = day(ends[ends.length - 1]);
            if (first.isEmpty() || last.isEmpty()) {
                return Optional.empty();
            }
            for (DayOfWeek day = first.get(); day != last.get(); day = day.plus(1)) {
                days.add(day);
            }
            days.add(last.get());
        }
        return Optional.of(days);
    }

    /** A day's English name, or at least its first three letters. */
    private static Optional<DayOfWeek> day(String text) {
        String name = text.strip().toUpperCase(Locale.ROOT);
        return Stream.of(DayOfWeek.values())
                .filter(day -> name.length() >= 3 && day.name().startsWith(name))
                .findFirst();
    }

    /** Whether a time on the local clock lies within them. */
    public boolean contain(LocalDateTime time) {
        int minute = 60 * time.getHour() + time.getMinute();
        DayOfWeek day = time.getDayOfWeek();
        return (minute >= start && minute < end && days.contains(day))
                || (minute + MINUTES_IN_A_DAY < end && days.contains(day.minus(1)));
    }
}
