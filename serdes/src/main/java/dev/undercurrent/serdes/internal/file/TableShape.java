package dev.undercurrent.serdes.internal.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.undercurrent.serdes.internal.config.InputMapping;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's header is, as one delimiter shows it.
 *
 * @param header null if the table has none
 * @param above how many rows that are not blank stand above the header
 * @param rows the first rows after the header
 * @param score how well this delimiter explains the text
 */
record TableShape(char delimiter, @Nullable Row header, int above, List<Row> rows, int width, double score) {
    private static final int SAMPLE_ROWS = 100;
    private static final String DELIMITERS = ",;\t|" + Row.NO_DELIMITER;

    /** The shape under the delimiter that fits best. */
    static TableShape of(Source source, InputMapping input) throws IOException {
        TableShape best = null;
        for (char delimiter :
                input.delimiter().map(String::valueOf).orElse(DELIMITERS).toCharArray()) {
            TableShape shape = of(sample(source, input, delimiter), input, delimiter);
            // A delimiter that splits nothing ties with having none, and gives way to it.
            if (best == null || shape.score > best.score || (shape.score == best.score && best.width <= 1)) {
                best = shape;
            }
        }
        return Objects.requireNonNull(best);
    }

    private static List<Row> sample(Source source, InputMapping input, char delimiter) throws IOException {
        List<Row> rows = new ArrayList<>();
        try (Lines lines = Lines.preview(source, input)) {
            Row.read(lines, delimiter, row -> rows.add(row) && rows.size() < SAMPLE_ROWS);
        } catch (CsvParseException unclosedQuote) {
            // The rows before it are the sample, and reading the file for good reports it.
            return rows;
        }
        return rows;
    }

    private static TableShape of(List<Row> sample, InputMapping input, char delimiter) {
        int usualCells = sample.stream()
                .filter(row -> row.dataCells() > 0)
                .collect(Collectors.groupingBy(row -> row.cells().size(), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(0);
        List<Row> naming =
                sample.stream().filter(row -> Columns.namesValue(row, input)).toList();
        Row header = naming.stream()
                .filter(row -> row.width() == usualCells || row.cells().size() == usualCells)
                .findFirst()
                .or(() -> naming.stream().findFirst())
                .orElseGet(() -> lastTextRow(sample, usualCells));
        int above = header == null ? 0 : sample.indexOf(header);
        List<Row> rows = sample.subList(header == null ? 0 : above + 1, sample.size());
        int width = header != null
                ? header.cells().size()
                : rows.stream()
                        .filter(row -> row.cells().size() == usualCells)
                        .mapToInt(Row::width)
                        .max()
                        .orElse(0);
        double fit = rows.stream()
                .filter(row -> row.width() <= width)
                .mapToDouble(row -> (double) row.dataCells() / row.cells().size())
                .sum();
        return new TableShape(
                delimiter,
                header,
                above,
                rows,
                width,
                fit + (header == null ? 0 : 0.01) + (naming.isEmpty() ? 0 : SAMPLE_ROWS));
    }

    /** The row just above the data, if it is all text and as wide. */
    private static @Nullable Row lastTextRow(List<Row> sample, int usualCells) {
        Row last = null;
        for (Row row : sample) {
            boolean asWide = usualCells == 0
                    || row.cells().size() == usualCells
                    || row.cells().size() == usualCells - 1;
            if (row.dataCells() > 0 && row.cells().size() == usualCells) {
                break;
            }
            last = row.dataCells() == 0 && asWide && (last == null || usualCells > 0) ? row : last;
        }
        return last;
    }
}
