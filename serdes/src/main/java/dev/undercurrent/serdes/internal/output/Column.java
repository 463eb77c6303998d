package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.internal.io.text.Words;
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
record Column(String path, String name, Type type) {
    enum Type {
        TEXT,
        WHOLE,
        TIME,
        FLAG,
        NUMBER
    }

    /** The columns that every estimate has. */
    static final Set<String> REQUIRED = Set.of("series", "step", "status");

    static final String TAG_PATH = "tags.";
    static final String TAG_NAME = "tags_";

    private static final Map<String, Type> TYPES = Map.ofEntries(
            Map.entry("series", Type.TEXT),
            Map.entry("step", Type.WHOLE),
            Map.entry("time", Type.TIME),
            Map.entry("status", Type.TEXT),
            Map.entry("lostTrack", Type.FLAG),
            Map.entry("muted", Type.FLAG),
            Map.entry("ticks", Type.WHOLE),
            Map.entry("partial", Type.FLAG),
            Map.entry("smoothed.step", Type.WHOLE),
            Map.entry("smoothed.time", Type.TIME),
            Map.entry("forecast.steps", Type.WHOLE),
            Map.entry("forecast.time", Type.TIME));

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
                ? new Column(path, TAG_NAME + path.substring(TAG_PATH.length()), Type.TEXT)
                : KNOWN.computeIfAbsent(
                        path,
                        any -> new Column(path, path.replaceAll("\\W", "_"), TYPES.getOrDefault(path, Type.NUMBER)));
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
