package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.Csv;
import java.io.OutputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One table for some forecast paths. It must survey them all before it writes any. A column is named by its path in the JSON. */
public final class ForecastTable {
    /** The columns that a table always starts with, though only several values have a name. */
    private static final List<String> HEADING =
            List.of("series", "ahead", "time", "value", "mean", "sd", "lower", "upper");

    private final Set<String> found = new LinkedHashSet<>();

    /** The lines of the table of one path, from its header on. */
    public static Stream<String> csvOf(ForecastLines path) {
        ForecastTable table = new ForecastTable();
        table.survey(path);
        return Stream.concat(Stream.of(table.csvHeader()), table.csv(path));
    }

    /** Takes note of the columns that a path needs. */
    public void survey(ForecastLines path) {
        path.rows().forEach(row -> found.addAll(row.keySet()));
    }

    private List<String> columns() {
        return Stream.concat(HEADING.stream(), found.stream())
                .distinct()
                .filter(column -> !column.equals("value") || found.contains(column))
                .toList();
    }

    public String csvHeader() {
        return Csv.line(columns());
    }

    public Stream<String> csv(ForecastLines path) {
        List<String> columns = columns();
        return path.rows()
                .map(row -> Csv.line(columns.stream()
                        .map(column -> cell(row.getOrDefault(column, "")))
                        .toList()));
    }

    /** A Parquet file with its columns, to which the caller adds the {@linkplain ForecastLines#rows rows}. */
    public FlatParquet parquet(OutputStream out) {
        return new FlatParquet(out, columns());
    }

    private static String cell(Object value) {
        return value instanceof String text ? Csv.text(text) : Tree.text(value);
    }
}
