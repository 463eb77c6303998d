package dev.undercurrent.cli.internal.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays out the cells of a table for a terminal. */
final class TextTable {
    /** The cell of a figure that is unknown. */
    static final String UNKNOWN = "-";

    private TextTable() {}

    /** A number in a format of {@link String#format}. */
    static String fixed(String format, double value) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : UNKNOWN;
    }

    /** A line for each row. The column {@code names} is set to the left, and the others to the right. */
    static List<String> aligned(List<List<String>> table, int names) {
        int[] widths = new int[table.get(0).size()];
        Arrays.setAll(
                widths,
                column -> table.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0));
        return table.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column -> {
                            String padding =
                                    " ".repeat(widths[column] - row.get(column).length());
                            return column == names ? row.get(column) + padding : padding + row.get(column);
                        })
                        .collect(Collectors.joining("  ")))
                .toList();
    }
}
