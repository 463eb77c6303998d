package dev.undercurrent.serdes.internal.format.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Periods and durations, which Parquet stores as plain counts. Only a note that pandas leaves in the footer says what they count. */
final class PandasTypes {
    private static final Pattern PERIOD = Pattern.compile("period\\[\\d*(.+)]");
    private static final Pattern DURATION = Pattern.compile("timedelta64\\[(s|ms|us|ns)]");

    /** A unit's place in this list is the number of times that a second is divided by 1000 to give it. */
    private static final List<String> FRACTIONS = List.of("s", "ms", "us", "ns");

    private static final LocalDateTime EPOCH = LocalDate.EPOCH.atStartOfDay();

    /** Weeks are counted from the one before the first Monday of 1970, which has the number 1. */
    private static final LocalDateTime WEEK_ZERO = LocalDate.of(1969, 12, 22).atStartOfDay();

    private final Map<String, String> types = new HashMap<>();

    PandasTypes(Map<String, String> notes) {
        try {
            Object note = JsonFormat.tree(notes.getOrDefault("pandas", "{}").getBytes(UTF_8));
            for (Object column : Tree.items(note, "columns")) {
                types.put(
                        String.valueOf(Tree.field(column, "field_name")),
                        String.valueOf(Tree.field(column, "numpy_type")));
            }
        } catch (RejectedException unreadable) {
            // The columns then have the types that Parquet gives them.
        }
    }

    /** What a column's cells stand for: a period is its start, and a duration is in seconds. */
    UnaryOperator<Object> meaning(String column) {
        String type = types.getOrDefault(column, "");
        Matcher period = PERIOD.matcher(type);
        Matcher duration = DURATION.matcher(type);
        if (period.matches()) {
            return cell -> cell instanceof Tree.Numeral count ? start(period.group(1), (long) count.value()) : cell;
        }
        if (duration.matches()) {
            double perSecond = Math.pow(1000, FRACTIONS.indexOf(duration.group(1)));
            return cell -> cell instanceof Tree.Numeral count ? (Object) (count.value() / perSecond) : cell;
        }
        return UnaryOperator.identity();
    }

    private static LocalDateTime start(String frequency, long count) {
        return switch (frequency) {
            case "Y-DEC", "A-DEC" -> EPOCH.plusYears(count);
            case "Q-DEC" -> EPOCH.plusMonths(3 * count);
            case "M" -> EPOCH.plusMonths(count);
            case "W-SUN" -> WEEK_ZERO.plusWeeks(count);
            case "D" -> EPOCH.plusDays(count);
            case "h", "H" -> EPOCH.plusHours(count);
            case "min", "T" -> EPOCH.plusMinutes(count);
            case "s", "S" -> EPOCH.plusSeconds(count);
            default ->
                throw new InputException("pandas' periods of " + Words.quote(frequency)
                        + " are not supported: convert them with to_timestamp()");
        };
    }
}
