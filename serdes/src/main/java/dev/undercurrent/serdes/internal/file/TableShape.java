package dev.undercurrent.serdes.internal.file;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.undercurrent.serdes.internal.config.InputMapping;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's header is, as one delimiter shows it.
 *
 * @param header null if the table has none
 * @param above how many rows that are not blank stand above the header
 * @param rows the first rows after the header
 * @param score how well this delimiter explains the text
 * @param stacked set if the header has several rows, which {@code header} and {@code rows} are then the plain form of
 */
record TableShape(
        char delimiter,
        @Nullable Row header,
        int above,
        List<Row> rows,
        int width,
        double score,
        Optional<StackedHeader> stacked) {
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
        if (input.delimiter().isEmpty() && requireNonNull(best).width <= 1) {
            TableShape spaced = of(sample(source, input, InputMapping.SPACES), input, InputMapping.SPACES);
            // Spaces also occur in a column's name and between thousands, so only cells that are no numbers are split.
            List<Row> whole = sample(source, input, Row.NO_DELIMITER);
            if (spaced.width > 1
                    && 2 * withData(whole).count() < withData(spaced.rows).count()
                    && withData(spaced.rows).anyMatch(row -> row.width() == spaced.width)) {
                return spaced;
            }
        }
        return requireNonNull(best);
    }

    private static Stream<Row> withData(List<Row> rows) {
        return rows.stream().filter(row -> row.dataCells() > 0);
    }

    /** Gives the rows below the header. {@code headers} hears of that header, and of each that starts another table. */
    void readRows(Lines lines, Consumer<Row> headers, Row.Visitor visitor) throws IOException {
        Optional.ofNullable(header).ifPresent(headers);
        boolean annotated = header != null && isInfluxHeader(header);
        Row.read(lines, delimiter, row -> {
            if (header != null && row.line() <= header.line()) {
                return true;
            }
            if (annotated && (isInfluxHeader(row) || row.cells().get(0).startsWith("#"))) {
                Optional.of(row).filter(TableShape::isInfluxHeader).ifPresent(headers);
                return true;
            }
            if (header != null && row.cells().equals(header.cells())) {
                return true;
            }
            for (Row plain : stacked.isPresent() ? stacked.get().unstack(row) : List.of(row)) {
                if (!visitor.row(plain)) {
                    return false;
                }
            }
            return true;
        });
    }

    /** InfluxDB exports a table for each set of tags, each with annotations and then a header like this. */
    static boolean isInfluxHeader(Row row) {
        return Collections.indexOfSubList(row.cells(), List.of("result", "table")) >= 0
                && row.cells().contains("_value");
    }

    private static List<Row> sample(Source source, InputMapping input, char delimiter) throws IOException {
        List<Row> rows = new ArrayList<>();
        try (Lines lines = Lines.preview(source, input)) {
            Row.read(lines, delimiter, row -> rows.add(row) && rows.size() < SAMPLE_ROWS);
        } catch (CsvParseException unclosedQuote) {
            // The rows before it are the sample, and reading the file for good reports it.
        }
        return rows;
    }

    private static TableShape of(List<Row> given, InputMapping input, char delimiter) {
        Optional<StackedHeader> stacked = StackedHeader.in(given);
        List<Row> sample = stacked.map(stack -> Stream.concat(
                                Stream.of(stack.header()),
                                given.stream()
                                        .filter(row ->
                                                row.line() > stack.header().line())
                                        .flatMap(row -> stack.unstack(row).stream()))
                        .limit(SAMPLE_ROWS)
                        .toList())
                .orElse(given);
        int usualCells = withData(sample)
                .collect(Collectors.groupingBy(row -> row.cells().size(), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(0);
        List<Row> naming = sample.stream()
                .filter(TableShape::isInfluxHeader)
                .findFirst()
                .map(List::of)
                .orElseGet(() -> sample.stream()
                        .filter(row -> Columns.namesValue(row, input))
                        .toList());
        Row header = naming.stream()
                .filter(row -> row.width() == usualCells || row.cells().size() == usualCells)
                .findFirst()
                .or(() -> naming.stream().findFirst())
                .orElseGet(() -> lastTextRow(sample, usualCells));
        int above = header == null ? 0 : sample.indexOf(header);
        int below = header == null ? 0 : above + 1;
        if (header != null && above > 0 && naming.isEmpty() && areUnits(header, sample.get(above - 1))) {
            header = new Row(header.line(), sample.get(--above).cells());
        } else if (header != null && below < sample.size() && areUnits(sample.get(below), header)) {
            header = new Row(sample.get(below++).line(), header.cells());
        }
        List<Row> rows = sample.subList(below, sample.size());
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
                fit + (header == null ? 0 : 0.01) + (naming.isEmpty() ? 0 : SAMPLE_ROWS),
                stacked);
    }

    /** Whether a row gives the units of the names above it. Several columns share a unit, but never a name. */
    private static boolean areUnits(Row row, Row names) {
        List<String> cells =
                row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        return row.cells().size() == names.cells().size()
                && row.dataCells() == 0
                && names.dataCells() == 0
                && Set.copyOf(cells).size() < cells.size()
                && Set.copyOf(names.cells()).size() == names.cells().size();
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
