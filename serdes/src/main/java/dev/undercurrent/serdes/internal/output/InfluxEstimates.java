package dev.undercurrent.serdes.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.undercurrent.filters.internal.filter.estimate.EstimateField;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.Epoch;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Estimates in InfluxDB's line protocol: one measurement, with the series and its tags as tags. */
final class InfluxEstimates {
    private static final String MEASUREMENT = "undercurrent";

    /** Line protocol has no way to write a line end, or a last backslash, which would escape the separator after it. */
    private static final Pattern UNWRITABLE = Pattern.compile("[\\x00-\\x1F\\x7F]|\\\\\\z|%(?=[01][0-9A-F]|7F|5C|25)");

    private static final Pattern ENCODED = Pattern.compile("%([01][0-9A-F]|7F|5C|25)");
    private static final Pattern ESCAPED = Pattern.compile("[, =]");

    /** Users' queries already know a tag that is called as one of these fields by its own name. */
    private static final List<EstimateField<?>> FREE_FOR_TAGS = List.of(
            EstimateFields.INCIDENTS,
            EstimateFields.MUTED,
            EstimateFields.TICKS,
            EstimateFields.PARTIAL,
            EstimateFields.BLAME,
            EstimateFields.COVARIANCE,
            EstimateFields.CORRELATION);

    /** A tag may not have the name of any other field, or one that InfluxDB keeps for itself. */
    private static final Pattern TAKEN = Pattern.compile(EstimateFields.ALL.stream()
            .filter(field -> !FREE_FOR_TAGS.contains(field))
            .map(EstimateField::name)
            .collect(joining("|", "(?s)(?:_.*|", "|)(?:_.*)?")));

    /** What 64 bits of nanoseconds span. */
    private static final Instant EARLIEST = Instant.EPOCH.plusNanos(Long.MIN_VALUE + 2);

    private static final Instant LATEST = Instant.EPOCH.plusNanos(Long.MAX_VALUE - 1);

    /** The field with a time that no timestamp can hold. */
    private static final String TIME_AS_TEXT = "timeText";

    private InfluxEstimates() {}

    static byte[] write(Map<String, Object> values) {
        SortedMap<String, String> tags = new TreeMap<>();
        StringJoiner fields = new StringJoiner(",", " ", "");
        String timestamp = "";
        for (Map.Entry<String, Object> entry : values.entrySet()) {
            Column column = Column.of(entry.getKey());
            Object value = entry.getValue();
            if (column.isTag()) {
                String name = column.path().substring(Column.TAG_PATH.length());
                tags.put(escaped(TAKEN.matcher(name).matches() ? column.name() : name), escaped(value.toString()));
            } else if (column.path().equals("series")) {
                tags.put("series", escaped(value.toString()));
            } else if (!column.path().equals("time")) {
                fields.add(column.name() + "=" + field(value));
            } else if (value instanceof Instant time && !time.isBefore(EARLIEST) && !time.isAfter(LATEST)) {
                timestamp = " " + (time.getEpochSecond() * 1_000_000_000 + time.getNano());
            } else {
                fields.add(TIME_AS_TEXT + "=" + field(value));
            }
        }
        StringBuilder line = new StringBuilder(MEASUREMENT);
        // A tag cannot be empty. The series' name still shows it.
        tags.values().removeIf(String::isEmpty);
        tags.forEach((name, value) -> line.append(',').append(name).append('=').append(value));
        return line.append(fields).append(timestamp).toString().getBytes(UTF_8);
    }

    /** The only texts among the fields are a status and a time, which need no escapes. */
    private static String field(Object value) {
        if (value instanceof Double number) {
            return Numbers.format(number).replace('E', 'e');
        }
        return value instanceof Long ? value + "i" : value instanceof Boolean ? "true" : "\"" + value + "\"";
    }

    private static String escaped(String text) {
        String writable = UNWRITABLE
                .matcher(text)
                .replaceAll(found -> String.format("%%%02X", (int) found.group().charAt(0)));
        return ESCAPED.matcher(writable).replaceAll("\\\\$0");
    }

    /** A line's values by their columns' names. */
    static Map<String, Object> columns(Object point) {
        Map<String, Object> columns = new LinkedHashMap<>();
        for (String part : List.of("tags", "fields", "texts")) {
            if (Tree.field(point, part) instanceof Map<?, ?> values) {
                values.forEach((key, value) -> {
                    String name = decoded(key);
                    boolean plainTag =
                            part.equals("tags") && !name.equals("series") && !name.startsWith(Column.TAG_NAME);
                    columns.put(
                            plainTag ? Column.TAG_NAME + name : name.equals(TIME_AS_TEXT) ? "time" : name,
                            part.equals("tags") ? decoded(value) : value);
                });
            }
        }
        if (Tree.field(point, "time") instanceof Tree.Numeral nanos) {
            columns.put("time", Epoch.EPOCH_NANOS.parse(nanos.digits(), ZoneOffset.UTC));
        }
        return columns;
    }

    private static String decoded(Object text) {
        return ENCODED.matcher(text.toString())
                .replaceAll(
                        found -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(found.group(1), 16))));
    }
}
