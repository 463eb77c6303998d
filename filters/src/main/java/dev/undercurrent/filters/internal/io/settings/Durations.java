package dev.undercurrent.filters.internal.io.settings;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Durations as people write them: {@code 250ms}, {@code 1.5h}, or ISO 8601's {@code PT5M}. */
public final class Durations {
    public static final Duration DAY = Duration.ofDays(1);
    public static final Duration WEEK = Duration.ofDays(7);

    /** The Gregorian calendar's average, 365.2425 days. */
    public static final Duration YEAR = ChronoUnit.YEARS.getDuration();

    private static final Pattern FORM = Pattern.compile("(\\d{1,18}(?:\\.\\d{1,9})?) ?([a-z]{1,3})");
    private static final Duration LONGEST = Duration.ofDays(36_500);
    private static final List<Unit> UNITS = List.of(
            new Unit("w", WEEK),
            new Unit("d", DAY),
            new Unit("h", Duration.ofHours(1)),
            new Unit("m", Duration.ofMinutes(1)),
            new Unit("s", Duration.ofSeconds(1)),
            new Unit("ms", Duration.ofMillis(1)),
            new Unit("us", Duration.ofNanos(1000)),
            new Unit("ns", Duration.ofNanos(1)));

    private record Unit(String name, Duration length) {}

    private Durations() {}

    /** The duration, if the text is one, above zero and at most a century. */
    public static Optional<Duration> parse(String text) {
        try {
            Matcher parts = FORM.matcher(text.replace("min", "m"));
            Optional<Duration> duration = !parts.matches()
                    ? Optional.of(Duration.parse(text))
                    : UNITS.stream()
                            .filter(unit -> unit.name.equals(parts.group(2)))
                            .findAny()
                            .map(unit -> Duration.ofNanos(new BigDecimal(parts.group(1))
                                    .multiply(BigDecimal.valueOf(unit.length.toNanos()))
                                    .longValueExact()));
            return duration.filter(found -> found.compareTo(Duration.ZERO) > 0 && found.compareTo(LONGEST) <= 0);
        } catch (DateTimeParseException | ArithmeticException notADuration) {
            return Optional.empty();
        }
    }

    /** A measured gap as a whole number of the largest unit that moves it by less than 2%, so that 9.998 s reads as 10 s. */
    public static Duration rounded(Duration gap) {
        for (Unit unit : UNITS) {
            double units = seconds(gap) / seconds(unit.length);
            if (Math.abs(Math.rint(units) - units) < 0.02 * units && !unit.name.equals("w")) {
                return unit.length.multipliedBy(Math.round(units));
            }
        }
        return gap;
    }

    /** The middle one of some durations, or the shorter of the two in the middle. */
    public static Optional<Duration> median(Stream<Duration> durations) {
        List<Duration> sorted = durations.sorted().toList();
        return sorted.isEmpty() ? Optional.empty() : Optional.of(sorted.get((sorted.size() - 1) / 2));
    }

    public static double seconds(Duration duration) {
        return (double) duration.toSeconds() + duration.toNanosPart() / 1e9;
    }

    /** A time in seconds since 1970. */
    public static double epochSeconds(Instant time) {
        return (double) time.getEpochSecond() + time.getNano() / 1e9;
    }

    /** The duration in the largest unit that divides it. */
    public static String format(Duration duration) {
        long nanos = duration.toNanos();
        Unit unit = UNITS.stream()
                .filter(u -> nanos % u.length.toNanos() == 0)
                .findFirst()
                .orElseThrow();
        return nanos / unit.length.toNanos() + unit.name;
    }
}
