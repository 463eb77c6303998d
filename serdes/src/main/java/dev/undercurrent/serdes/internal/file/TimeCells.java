package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.Epoch;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A sample of one column or field, and whether it looks like times. */
public final class TimeCells {
    /** Counts since 1970 in this range of years may be times. */
    private static final Instant EARLIEST = Instant.parse("1990-01-01T00:00:00Z");

    private static final Instant LATEST = Instant.parse("2100-01-01T00:00:00Z");
    private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?( ?[AaPp][Mm])?");
    private static final Pattern TIME_NAME = Pattern.compile(".*(time|date|stamp|epoch|unix).*|ds|t");

    /** The kind of a column is judged by this many of its distinct values. */
    private static final int JUDGED = 200;

    /** A clock's steps are this close to their median, as a share of it. A meter's seldom are. */
    private static final double JITTER = 0.01;

    private static final int FEWEST_EVEN_STEPS = 4;

    private final String name;
    private final List<String> distinct;
    private final int present;

    /** {@code texts} are the values that are present, in the order of their rows. */
    public TimeCells(String name, List<String> texts) {
        this.name = name;
        distinct = texts.stream().map(String::strip).distinct().limit(JUDGED).toList();
        present = texts.size();
    }

    String name() {
        return name;
    }

    /** Whether it holds dates, or counts since 1970 under a name that says so. */
    public boolean holdsTimes() {
        return isDate()
                || nearlyAll(TimeSurvey.COMPACT_DATE.asMatchPredicate())
                || (isEpochCount() && TIME_NAME.matcher(Header.key(name)).matches());
    }

    public boolean isDate() {
        return nearlyAll(CommonTimes::isDate);
    }

    /** Whether it holds dates with no time of day. */
    public boolean isDateAlone() {
        return isDate() && distinct.stream().noneMatch(text -> text.contains(":"));
    }

    public boolean isClock() {
        return nearlyAll(CLOCK.asMatchPredicate());
    }

    public boolean isEpochCount() {
        return nearlyAll(text -> {
            try {
                Instant time = Epoch.isCount(text) ? CommonTimes.YEAR_FIRST.parse(text, ZoneOffset.UTC) : Instant.MIN;
                return time.isAfter(EARLIEST) && time.isBefore(LATEST);
            } catch (DateTimeException outOfRange) {
                return false;
            }
        });
    }

    /** Whether it holds counts since 1970, most of which follow each other by the same step. */
    public boolean isEvenCount() {
        double[] steps = steps(distinct).sorted().toArray();
        if (steps.length < FEWEST_EVEN_STEPS || !isEpochCount()) {
            return false;
        }
        double median = steps[steps.length / 2];
        long even = Arrays.stream(steps)
                .filter(step -> Math.abs(step - median) < JITTER * Math.abs(median))
                .count();
        return 2 * even > steps.length;
    }

    /** The changes from each count among some texts to the next. */
    static DoubleStream steps(List<String> texts) {
        double[] counts = texts.stream()
                .filter(Epoch::isCount)
                .mapToDouble(Double::parseDouble)
                .toArray();
        return IntStream.range(1, counts.length).mapToDouble(row -> counts[row] - counts[row - 1]);
    }

    boolean fits(TimeFormat format) {
        return nearlyAll(text -> TimeSurvey.reads(format, text));
    }

    /** Whether several rows all have one value, as the date of an export or of an installation does. */
    boolean isConstant() {
        return present > 1 && distinct.size() == 1;
    }

    boolean repeats() {
        return distinct.size() < Math.min(present, JUDGED);
    }

    private boolean nearlyAll(Predicate<String> kind) {
        return !distinct.isEmpty() && 10 * distinct.stream().filter(kind).count() >= 8L * distinct.size();
    }
}
