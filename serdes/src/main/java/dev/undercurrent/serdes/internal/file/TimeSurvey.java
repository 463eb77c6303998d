package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.Epoch;
import dev.undercurrent.serdes.internal.text.FileEpoch;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import dev.undercurrent.serdes.internal.text.TimePattern;
import java.time.DateTimeException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Works out how a file's times are written, or checks the format that the user gave against them. */
final class TimeSurvey {
    private static final int KEPT = 1000;
    static final Pattern COMPACT_DATE = Pattern.compile(
            "(1[6-9]|2[01])\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(([01]\\d|2[0-3])([0-5]\\d){1,2})?");

    private final List<String> times = new ArrayList<>();
    private long dayFirst;
    private long monthFirst;
    private String swappable = "";

    void add(long line, RawTick tick) {
        if (tick.time() instanceof String text) {
            add(line, text);
        }
    }

    void add(long line, String text) {
        String time = text.strip();
        if (times.size() < KEPT) {
            times.add(time);
        }
        CommonTimes.possibleOrders(time).ifPresent(orders -> {
            dayFirst += orders.equals(Set.of(CommonTimes.DAY_FIRST)) ? 1 : 0;
            monthFirst += orders.equals(Set.of(CommonTimes.MONTH_FIRST)) ? 1 : 0;
            if (swappable.isEmpty()) {
                swappable = line + ": the date " + Words.quote(time);
            }
        });
    }

    boolean inDoubt() {
        return !swappable.isEmpty() && dayFirst == monthFirst;
    }

    /** Refuses a pattern that has the day and the month the wrong way round: it would misread 12 days of each month. */
    TimeFormat check(TimeFormat given, String name) {
        if (given instanceof TimePattern pattern) {
            pattern.swapped()
                    .filter(swapped -> readable(swapped) == times.size() && readable(pattern) < times.size())
                    .ifPresent(swapped -> {
                        throw new InputException(name + ": the dates don't all fit input.timeFormat " + pattern
                                + ", but do fit " + swapped);
                    });
        }
        return given;
    }

    private long readable(TimeFormat format) {
        return times.stream().filter(time -> reads(format, time)).count();
    }

    static boolean reads(TimeFormat format, String time) {
        try {
            format.parse(time, ZoneOffset.UTC);
            return true;
        } catch (DateTimeException unreadable) {
            return false;
        }
    }

    TimeFormat decide(String name, String column) {
        if (inDoubt()) {
            throw new InputException(name + ":" + swappable
                    + " could have the day or the month first, and the other dates don't settle it: set input.timeFormat, such as d/M/yyyy or M/d/yyyy"
                    + (swappable.matches(".*\\d:\\d\\d.*")
                            ? ", and after it the time of day, as in \"M/d/yyyy H:mm\" or \"M/d/yyyy h:mm a\""
                            : ""));
        }
        List<String> counts = times.stream().filter(Epoch::isCount).toList();
        if (2 * counts.size() > times.size()) {
            return counted(counts, name, column);
        }
        return swappable.isEmpty()
                ? CommonTimes.YEAR_FIRST
                : dayFirst > monthFirst ? CommonTimes.DAY_FIRST : CommonTimes.MONTH_FIRST;
    }

    private static TimeFormat counted(List<String> counts, String name, String column) {
        double[] sizes = counts.stream()
                .mapToDouble(Double::parseDouble)
                .map(Math::abs)
                .sorted()
                .toArray();
        double median = sizes[sizes.length / 2];
        List<String> compact =
                counts.stream().filter(COMPACT_DATE.asMatchPredicate()).toList();
        if (10 * compact.size() > 9 * counts.size()) {
            return new TimePattern("yyyyMMddHHmmss".substring(0, compact.get(0).length()));
        }
        if ((column.equals("year") || column.equals("date")) && median >= 1000 && median < 3000) {
            return new TimePattern("yyyy");
        }
        if (sizes[0] > 15_000 && sizes[sizes.length - 1] < 75_000) {
            throw new InputException(
                    name + ": the time " + Words.quote(counts.get(0))
                            + " could be a spreadsheet's date or a count of seconds: set input.timeFormat to spreadsheet or epoch-seconds");
        }
        return FileEpoch.of(sizes);
    }
}
