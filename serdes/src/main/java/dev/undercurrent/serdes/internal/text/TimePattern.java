package dev.undercurrent.serdes.internal.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Times in a {@link DateTimeFormatter} pattern. What the pattern leaves out is the start of the period. */
public final class TimePattern implements TimeFormat {
    private static final ZonedDateTime PROBE = ZonedDateTime.of(2021, 11, 23, 15, 47, 39, 0, ZoneOffset.UTC);
    private static final Set<String> PROBE_CUT_SHORT = Set.of(
            "2021-01-01T00:00:00Z",
            "2021-11-01T00:00:00Z",
            "2021-11-23T00:00:00Z",
            "2021-11-23T15:00:00Z",
            "2021-11-23T15:47:00Z",
            "2021-11-23T15:47:39Z");

    private final String pattern;
    private final DateTimeFormatter formatter;

    public TimePattern(String pattern) {
        this.pattern = pattern;
        try {
            formatter = new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern)
                    .parseDefaulting(ChronoField.ERA, 1)
                    .toFormatter(Locale.US)
                    .withResolverStyle(ResolverStyle.STRICT);
            // Patterns such as YYYY-MM-DD, yyyy-mm-dd and hh:mm are legal, and read something other than was meant.
            if (pattern.contains("%")
                    || !PROBE_CUT_SHORT.contains(
                            parse(formatter.format(PROBE), ZoneOffset.UTC).toString())) {
                throw new DateTimeException("misreads its own output");
            }
        } catch (DateTimeException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "be a pattern such as \"yyyy-MM-dd HH:mm:ss\" or M/d/yyyy (M is the month, m the minute, H the hour of the day), or one of epoch-seconds, epoch-millis, epoch-micros, epoch-nanos and spreadsheet",
                    e);
        }
    }

    /** The pattern with the day and the month in each other's place, if that is one. */
    public Optional<TimePattern> swapped() {
        try {
            return Optional.of(
                    new TimePattern(pattern.replace('d', '\0').replace('M', 'd').replace('\0', 'M')));
        } catch (IllegalArgumentException notAPattern) {
            return Optional.empty();
        }
    }

    @Override
    public Instant parse(String text, ZoneId zone) {
        try {
            TemporalAccessor parsed = formatter.parse(text);
            LocalDate date = parsed.query(TemporalQueries.localDate());
            if (date == null) {
                int month = parsed.isSupported(ChronoField.MONTH_OF_YEAR) ? parsed.get(ChronoField.MONTH_OF_YEAR) : 1;
                date = LocalDate.of(parsed.get(ChronoField.YEAR), month, 1);
            }
            LocalTime time = parsed.query(TemporalQueries.localTime());
            if (time == null
                    && (parsed.isSupported(ChronoField.HOUR_OF_AMPM)
                            || parsed.isSupported(ChronoField.MINUTE_OF_HOUR))) {
                throw new DateTimeException("has an incomplete time of day");
            }
            ZoneId own = parsed.query(TemporalQueries.offset());
            own = own != null ? own : parsed.query(TemporalQueries.zone());
            return date.atTime(time != null ? time : LocalTime.MIDNIGHT)
                    .atZone(own != null ? own : zone)
                    .toInstant();
        } catch (DateTimeException e) {
            throw new DateTimeException("is not a date in the timeFormat " + pattern, e);
        }
    }

    @Override
    public String toString() {
        return pattern;
    }
}
