package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Delimited text, such as CSV or TSV, with or without a header and a title above it. */
final class Table implements Layout {
    private final String name;
    private final TableShape shape;
    private final Columns columns;
    private final Consumer<String> notices;
    private boolean toldOfBlankLines;

    Table(String name, TableShape shape, InputMapping input, Consumer<String> notices) {
        this.name = name;
        this.shape = shape;
        this.notices = notices;
        Row header = shape.header();
        if (header != null && shape.above() > 0) {
            notices.accept("the header is on line " + header.line() + ", and what is above it is skipped");
        }
        try {
            columns = header == null
                    ? Columns.unnamed(shape.rows(), shape.width(), input, notices)
                    : Columns.named(header.cells(), input, notices);
        } catch (InputException e) {
            throw new InputException(name + (header == null ? "" : ":" + header.line()) + ": " + e.getMessage());
        }
    }

    @Override
    public void read(Lines lines, Visitor visitor) throws IOException {
        Row header = shape.header();
        long[] lastLine = {0};
        try {
            Row.read(lines, shape.delimiter(), row -> {
                if (shape.width() == 1
                        && lastLine[0] > 0
                        && row.line() > lastLine[0] + 1
                        && !toldOfBlankLines
                        && shape.above() == 0) {
                    toldOfBlankLines = true;
                    notices.accept("blank lines, such as line " + (row.line() - 1)
                            + ", are skipped; write NA for a missing value");
                }
                lastLine[0] = row.line();
                try {
                    return (header != null
                                    && (row.line() <= header.line()
                                            || row.cells().equals(header.cells())))
                            || visitor.row(row.line(), tick(row));
                } catch (RejectedException e) {
                    visitor.rejected(row.line(), e.rejection());
                    return true;
                }
            });
        } catch (CsvParseException e) {
            if (lines.isWhole()) {
                throw new InputException(name + ":" + (lastLine[0] + 1)
                        + ": a quote opens here and is never closed, so the rows after it cannot be told apart");
            }
        } catch (UncheckedIOException e) {
            throw new IOException(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e);
        }
    }

    private RawTick tick(Row row) throws RejectedException {
        if (row.cells().get(0).equals(Lines.TOO_LONG)) {
            throw TickJson.tooLarge();
        }
        if (row.width() > shape.width()) {
            throw RejectedException.unreadable("the row has " + row.width() + " cells, but the table has "
                    + shape.width() + " columns: a cell that holds the delimiter must be in quotes");
        }
        List<Object> values = numbers(row, columns.value());
        String time = null;
        for (int column : columns.time()) {
            String cell = cell(row, column);
            time = time == null || CommonTimes.isDate(cell) ? cell : time + " " + cell;
        }
        if (time != null && time.isBlank()) {
            throw RejectedException.unreadable("the row has no time");
        }
        String sequence =
                columns.sequence().isPresent() ? cell(row, columns.sequence().getAsInt()) : "";
        return new RawTick(
                columns.series().isPresent() ? cell(row, columns.series().getAsInt()) : null,
                time,
                sequence.isEmpty() ? null : sequence,
                values,
                numbers(row, columns.inputs()));
    }

    /** A cell holds one number, or a list of them as JSON. */
    private List<Object> numbers(Row row, List<Integer> from) throws RejectedException {
        List<Object> numbers = new ArrayList<>();
        for (int column : from) {
            String cell = cell(row, column);
            numbers.addAll(
                    cell.startsWith("[")
                            ? TickJson.STANDARD.read(cell.getBytes(UTF_8)).values()
                            : List.of(cell));
        }
        return numbers;
    }

    private String cell(Row row, int column) throws RejectedException {
        if (column >= row.cells().size()) {
            throw RejectedException.unreadable(
                    "the row " + Words.quote(String.join(String.valueOf(shape.delimiter()), row.cells())) + " has only "
                            + row.cells().size() + " of the table's " + shape.width() + " cells");
        }
        return row.cells().get(column);
    }

    @Override
    public String timeName() {
        Row header = shape.header();
        return header == null || columns.time().isEmpty()
                ? ""
                : Columns.key(header.cells().get(columns.time().get(0)));
    }

    @Override
    public boolean suggestsDecimalComma() {
        return shape.delimiter() == ';';
    }
}
