package dev.undercurrent.serdes.internal.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Delimited text, such as CSV or TSV, with or without a header and a title above it. */
final class Table implements Layout {
    private final String name;
    private final TableShape shape;
    private final InputMapping input;
    private final Mapping.Origin origin;
    private final Consumer<String> notices;
    private final RowReader first;
    private boolean toldOfBlankLines;

    Table(String name, TableShape shape, InputMapping input, Mapping.Origin origin, Consumer<String> notices) {
        this.name = name;
        this.shape = shape;
        this.input = input;
        this.origin = origin;
        this.notices = notices;
        Row header = shape.header();
        if (header != null && shape.above() > 0) {
            notices.accept("the header is on line " + header.line() + ", and what is above it is skipped");
        }
        first = header != null && TableShape.isInfluxHeader(header)
                ? exportReader(header, shape.rows())
                : reader(header, shape.rows(), notices);
        String series = origin.key();
        if (header != null && series != null && input.names().series().isEmpty()) {
            IntStream.range(0, header.cells().size())
                    .filter(column -> !first.columns().mapping().value().contains(column))
                    .mapToObj(header.cells()::get)
                    .filter(cell -> Header.key(cell).equals(Header.key(series)))
                    .findFirst()
                    .ifPresent(cell -> notices.accept(
                            "--series names one series, and all rows are taken as that. To split them by the column "
                                    + Words.quote(cell) + ", use --series-column"));
        }
    }

    private RowReader reader(@Nullable Row row, List<Row> rows, Consumer<String> hearer) {
        try {
            Header header = row == null ? Header.numbered(shape.width()) : new Header(row.cells());
            Columns columns = row == null
                    ? Columns.unnamed(rows, header, input, hearer)
                    : Columns.named(header, rows, input, hearer);
            return new RowReader(header, columns, shape.delimiter(), origin);
        } catch (InputException e) {
            throw new InputException(name + (row == null ? "" : ":" + row.line()) + ": " + e.getMessage());
        }
    }

    /** Each table of InfluxDB's export may lack some of the tags. */
    private RowReader exportReader(Row header, List<Row> rows) {
        List<String> lacking = input.names().tags().stream()
                .filter(tag -> !tag.startsWith("$")
                        && new Header(header.cells()).find(tag).isEmpty())
                .toList();
        List<String> cells =
                Stream.concat(header.cells().stream(), lacking.stream()).toList();
        RowReader reader = reader(new Row(header.line(), cells), rows, notice -> {});
        reader.columns().mapping().tags().removeIf(tag -> lacking.contains(tag.name()));
        return reader;
    }

    @Override
    public void read(Source source, Extent extent, Visitor visitor) throws IOException {
        try (Lines lines = Lines.of(source, input, extent)) {
            read(lines, visitor);
        }
    }

    private void read(Lines lines, Visitor visitor) throws IOException {
        long[] lastLine = {shape.header() == null ? 0 : shape.header().line()};
        RowReader[] reader = {first};
        try {
            shape.readRows(
                    lines,
                    header -> reader[0] = header.equals(shape.header()) ? first : exportReader(header, List.of()),
                    row -> {
                        noteBlankLines(lastLine[0], row);
                        lastLine[0] = row.line();
                        for (Reading reading : reader[0].read(row)) {
                            if (!visitor.take(row.line(), reading)) {
                                return false;
                            }
                        }
                        return true;
                    });
        } catch (CsvParseException e) {
            // The parser wraps whatever fails while it waits for a pipe, such as the printing of the estimates so far.
            if (e.getCause() instanceof UncheckedIOException notOfTheInput) {
                throw notOfTheInput;
            }
            if (lines.isWhole()) {
                throw new InputException(name + ":" + (lastLine[0] + 1)
                        + ": a quote opens here and is never closed, so the rows after it cannot be told apart");
            }
        } catch (UncheckedIOException e) {
            throw new IOException(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e);
        }
    }

    private void noteBlankLines(long before, Row row) {
        if (shape.width() == 1 && before > 0 && row.line() > before + 1 && !toldOfBlankLines && shape.above() == 0) {
            toldOfBlankLines = true;
            notices.accept(
                    "blank lines, such as line " + (row.line() - 1) + ", are skipped; write NA for a missing value");
        }
    }

    @Override
    public String timeName() {
        List<Integer> time = first.columns().mapping().time();
        return shape.header() == null || time.isEmpty()
                ? ""
                : Header.key(first.header().cells().get(time.get(0)));
    }

    @Override
    public boolean suggestsDecimalComma() {
        return shape.delimiter() == ';';
    }
}
