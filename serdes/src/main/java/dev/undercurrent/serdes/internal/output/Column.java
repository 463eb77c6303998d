package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.ColumnType;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A value of an estimate as a column of a table, under a name that SQL and Avro take: {@code state_level_mean}. */
record Column(String path, String name, ColumnType type) {

    /** The columns that every estimate has. */
    static final Set<String> REQUIRED = Set.of("series", "step", "status");

    static final String TAG_PATH = "tags.";
    static final String TAG_NAME = "tags_";

    private static final Map<String, ColumnType> TYPES = Map.ofEntries(
            Map.entry("series", ColumnType.TEXT),
            Map.entry("step", ColumnType.WHOLE),
            Map.entry("time", ColumnType.TIME),
            Map.entry("status", ColumnType.TEXT),
            Map.entry("lostTrack", ColumnType.FLAG),
            Map.entry("muted", ColumnType.FLAG),
            Map.entry("ticks", ColumnType.WHOLE),
            Map.entry("partial", ColumnType.FLAG),
            Map.entry("smoothed.step", ColumnType.WHOLE),
            Map.entry("smoothed.time", ColumnType.TIME),
            // These two are columns of a forecast.
            Map.entry("ahead", ColumnType.WHOLE),
            Map.entry("value", ColumnType.TEXT),
            Map.entry("forecast.steps", ColumnType.WHOLE),
            Map.entry("forecast.time", ColumnType.TIME));

    /** The steps of a path, as groups in its column's name. Only a name that the user chose can hold an underscore itself. */
    private static final List<Pattern> STEPS = Stream.of(
                    "(tags|parameters)_(.*)",
                    "(state)_(.+)_([a-zA-Z]+)",
                    "(smoothed|forecast)_(state)_(.+)_([a-zA-Z]+)",
                    "(forecast)_(observed)_(\\d+)_(quantiles)_(0_\\d+)",
                    "(statistics)_(custom)_(.+)",
                    "(statistics|covariance|correlation)_(.+)_([^_]+)")
            .map(regex -> Pattern.compile(regex, Pattern.DOTALL))
            .toList();

    private static final Map<String, Column> KNOWN = new ConcurrentHashMap<>();

    static Column of(String path) {
        // Tags are the producers' own, so there may be no end of them, and they keep their names.
        return path.startsWith(TAG_PATH)
                ? new Column(path, TAG_NAME + path.substring(TAG_PATH.length()), ColumnType.TEXT)
                : KNOWN.computeIfAbsent(
                        path,
                        any -> new Column(
                                path, path.replaceAll("\\W", "_"), TYPES.getOrDefault(path, ColumnType.NUMBER)));
    }

    /** Throws if two paths would have one column, as those of values whose names differ only in punctuation or accents would. */
    static void requireDistinct(List<String> paths) {
        Map<String, String> byName = new HashMap<>();
        for (String path : paths) {
            String other = byName.put(of(path).name, path);
            if (other != null) {
                throw new InputException("output.format would give " + Words.quote(other) + " and " + Words.quote(path)
                        + " the same column, " + of(path).name
                        + ". Name the values differently under model.values, or use the format json");
            }
        }
    }

    boolean isTag() {
        return path.startsWith(TAG_PATH);
    }

    /** The steps of the path that a column's name stands for. */
    static List<String> steps(String name) {
        return STEPS.stream()
                .map(pattern -> pattern.matcher(name))
                .filter(Matcher::matches)
                .findFirst()
                .map(groups -> IntStream.rangeClosed(1, groups.groupCount())
                        .mapToObj(groups::group)
                        // The key of a quantile is a probability, whose point became an underscore.
                        .map(step -> name.startsWith("forecast_observed") ? step.replace('_', '.') : step)
                        .toList())
                .orElseGet(() -> List.of(name.split("_", -1)));
    }
}
