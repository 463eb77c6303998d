package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.ForecastValue;
import dev.undercurrent.filters.internal.filter.estimate.FieldType;
import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import dev.undercurrent.filters.internal.filter.estimate.RecordTypes;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.Csv;
import java.io.OutputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A series' forecast path as it is published: a line for each step and value.
 *
 * @param valueNames what the input calls each value. If they are not one for each, the values are numbered from 0
 */
public record ForecastLines(String series, List<String> valueNames, List<ForecastStep> path) {
    /** The columns that a table always starts with, though only several values have a name. */
    private static final List<String> HEADING =
            List.of("series", "ahead", "time", "value", "mean", "sd", "lower", "upper");

    /** Each line as a JSON object, with no line break. */
    public Stream<byte[]> json() {
        return lines().map(EstimateJson::write);
    }

    /** The lines of one table for all these paths, from its header on. A column is named by its path in the JSON. */
    public static Stream<String> csv(List<ForecastLines> paths) {
        List<String> columns = columns(paths);
        return Stream.concat(
                Stream.of(Csv.line(columns)),
                paths.stream()
                        .flatMap(ForecastLines::rows)
                        .map(row -> Csv.line(columns.stream()
                                .map(column -> cell(row.getOrDefault(column, "")))
                                .toList())));
    }

    /** The same table as a Parquet file. */
    public static void parquet(List<ForecastLines> paths, OutputStream out) {
        try (FlatParquet table = new FlatParquet(out, columns(paths))) {
            paths.forEach(lines -> lines.rows().forEach(table::add));
        }
    }

    private static List<String> columns(List<ForecastLines> paths) {
        Set<String> columns = new LinkedHashSet<>(HEADING);
        if (paths.stream()
                .flatMap(lines -> lines.path.stream())
                .allMatch(step -> step.values().size() == 1)) {
            columns.remove("value");
        }
        paths.stream().flatMap(ForecastLines::rows).forEach(row -> columns.addAll(row.keySet()));
        return List.copyOf(columns);
    }

    private static String cell(Object value) {
        return value instanceof String text ? Csv.text(text) : Tree.text(value);
    }

    private Stream<Map<String, Object>> rows() {
        return lines().map(line -> {
            Flattener out = new Flattener();
            line.accept(out);
            return out.values();
        });
    }

    private Stream<Consumer<FieldWriter>> lines() {
        return path.stream().flatMap(step -> {
            List<ForecastValue> values = step.values();
            return IntStream.range(0, values.size()).<Consumer<FieldWriter>>mapToObj(c -> out -> {
                out.key("series").text(series);
                out.key("ahead").whole(step.ahead());
                FieldType.TIME.write("time", step.time(), out);
                if (values.size() > 1) {
                    out.key("value").text(valueNames.size() == values.size() ? valueNames.get(c) : Integer.toString(c));
                }
                RecordTypes.writeParts(values.get(c), out);
            });
        });
    }
}
