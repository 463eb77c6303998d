package dev.undercurrent.serdes.internal.text;

import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The times that need no pattern: ISO 8601 and its everyday relatives, dates with the month's name, and epoch counts.
 * The constants differ in how they take a date like 01/02/2024.
 */
public enum CommonTimes implements TimeFormat {
    /** Refuses it. */
    YEAR_FIRST,
    DAY_FIRST,
    MONTH_FIRST;

    /** From the year to the second. */
    public static final int PARTS = 6;

    private static final int LONGEST = 80;
    private static final String CLOCK =
            "(?:(?:T|,? +)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9})\\d*)?)? ?([AP]M)? ?(?:(Z|UTC|GMT)?([-+]\\d\\d(?::?\\d\\d)?)?)(?:\\[[^\\]]+\\])?)?";
    private static final Pattern SEPARATED = Pattern.compile(
            "(\\d{1,4}|[A-Z]{3,9})[-/. ](\\d{1,2}|[A-Z]{3,9})(?:[-/. ]|, )(\\d{1,4})" + CLOCK,
            Pattern.CASE_INSENSITIVE);
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)");
    private static final Pattern MONTH_ALONE = Pattern.compile("\\d{4}-\\d\\d");

    @Override
    public Instant parse(String text, ZoneId zone) {
        Instant usual = UtcTimes.parse(text);
        if (usual != null) {
            return usual;
        }
        double count = Epoch.count(text);
        if (!Double.isNaN(count)) {
            return Epoch.bySize(count).parse(text, zone);
        }
        Matcher parts = split(text);
        if (parts == null) {
            throw new DateTimeException("is neither ISO 8601 nor an epoch count: set input.timeFormat");
        }
        if (swappable(parts) && this == YEAR_FIRST) {
            throw new DateTimeException(
                    "could have the day or the month first: set input.timeFormat, such as d/M/yyyy or M/d/yyyy");
        }
        if (parts.group(1).length() != 4 && parts.group(3).length() != 4) {
            throw new DateTimeException("has no four-digit year: set input.timeFormat, such as d/M/yy");
        }
        try {
            String offset = parts.group(10);
            ZoneId where = offset != null ? ZoneOffset.of(offset) : parts.group(9) != null ? ZoneOffset.UTC : zone;
            return date(parts).atTime(clock(parts)).atZone(where).toInstant();
        } catch (DateTimeException | NumberFormatException e) {
            throw new DateTimeException(
                    "is not a real date and time"
                            + (swappable(parts) ? " with the " + (this == DAY_FIRST ? "day" : "month") + " first" : ""),
                    e);
        }
    }

    private static @Nullable Matcher split(String text) {
        if (text.length() > LONGEST) {
            return null;
        }
        Matcher parts = SEPARATED.matcher(text);
        if (parts.matches()) {
            return parts;
        }
        String plain = Normalizer.normalize(text, Normalizer.Form.NFKC);
        parts = SEPARATED.matcher(
                MONTH_ALONE.matcher(plain).matches()
                        ? plain + "-01"
                        : COMPACT.matcher(plain).replaceFirst("$1-$2-$3T$4:$5:$6"));
        return parts.matches() ? parts : null;
    }

    /** The text of a time that is in several fields: a date and a time of day, or numbers from the year on. */
    public static String joined(List<String> parts) {
        if (parts.size() > 1
                && parts.get(0).matches("\\d{4}")
                && parts.stream().skip(1).allMatch(part -> part.matches("\\d\\d?"))) {
            List<String> usual = List.of("", "01", "01", "00", "00", "00");
            return "%s-%s-%sT%s:%s:%s"
                    .formatted(IntStream.range(0, PARTS)
                            .mapToObj(k -> k >= parts.size()
                                    ? usual.get(k)
                                    : parts.get(k).length() == 1 ? "0" + parts.get(k) : parts.get(k))
                            .toArray());
        }
        return String.join(" ", parts);
    }

    /** Whether the text has the shape of a date. */
    public static boolean isDate(String text) {
        return split(text.strip()) != null;
    }

    /** For a date whose day and month are both numbers before the year, the orders that it is a real date in. */
    public static Optional<Set<CommonTimes>> possibleOrders(String text) {
        Matcher parts = split(text.strip());
        if (parts == null || !swappable(parts)) {
            return Optional.empty();
        }
        Set<CommonTimes> orders = EnumSet.noneOf(CommonTimes.class);
        if (Integer.parseInt(parts.group(2)) <= 12) {
            orders.add(DAY_FIRST);
        }
        if (Integer.parseInt(parts.group(1)) <= 12) {
            orders.add(MONTH_FIRST);
        }
        return Optional.of(orders);
    }

    private static boolean swappable(Matcher parts) {
        return parts.group(1).length() <= 2
                && !named(parts.group(2))
                && parts.group(3).length() == 4;
    }

    private static boolean named(String part) {
        return Character.isLetter(part.charAt(0));
    }

    private LocalDate date(Matcher parts) {
        String first = parts.group(1);
        String second = parts.group(2);
        int third = Integer.parseInt(parts.group(3));
        if (named(first) || (swappable(parts) && this == MONTH_FIRST)) {
            return LocalDate.of(third, month(first), Integer.parseInt(second));
        }
        return first.length() == 4
                ? LocalDate.of(Integer.parseInt(first), month(second), third)
                : LocalDate.of(third, month(second), Integer.parseInt(first));
    }

    private static Month month(String part) {
        if (!named(part)) {
            return Month.of(Integer.parseInt(part));
        }
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(part.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("no such month"));
    }

    private static LocalTime clock(Matcher parts) {
        if (parts.group(4) == null) {
            return LocalTime.MIDNIGHT;
        }
        int hour = Integer.parseInt(parts.group(4));
        if (parts.group(8) != null) {
            hour = ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12
                    + (parts.group(8).equalsIgnoreCase("PM") ? 12 : 0);
        }
        int second = parts.group(6) == null ? 0 : Integer.parseInt(parts.group(6));
        int nano = parts.group(7) == null ? 0 : Integer.parseInt((parts.group(7) + "00000000").substring(0, 9));
        // A leap second counts as the end of the one before it.
        return LocalTime.of(
                hour, Integer.parseInt(parts.group(5)), second == 60 ? 59 : second, second == 60 ? 999_999_999 : nano);
    }
}
