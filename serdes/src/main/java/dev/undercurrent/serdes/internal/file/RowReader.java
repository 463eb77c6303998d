package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.Condition;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes the ticks of one row of a table. */
record RowReader(Header header, Columns columns, char delimiter, InputMapping input, DefaultNames names) {
    List<Reading> read(Row row) {
        try {
            if (row.cells().get(0).equals(Lines.TOO_LONG)) {
                throw RecordLimits.tooLarge(input.maxBytes());
            }
            if (row.width() > header.cells().size()) {
                throw RejectedException.unreadable("the row has " + row.width() + " cells, but the table has "
                        + header.cells().size() + " columns: a cell that holds the delimiter must be in quotes");
            }
            if (delimiter == InputMapping.SPACES && row.width() < header.cells().size()) {
                // Nothing shows which of the cells is the empty one.
                throw tooShort(row);
            }
            for (Map.Entry<Integer, Condition> condition : columns.where().entrySet()) {
                if (!condition.getValue().holdsFor(cell(row, condition.getKey()))) {
                    return List.of(Reading.SKIPPED);
                }
            }
            String series = series(row);
            String ending = input.tagged() ? SeriesNames.ending(tags(row)) : null;
            List<Reading> readings = new ArrayList<>(columns.values().size());
            for (Columns.Value value : columns.values()) {
                readings.add(tick(SeriesNames.compose(series, value.field(), ending), value.columns(), row));
            }
            return readings;
        } catch (RejectedException e) {
            return List.of(Reading.Fault.of(e));
        }
    }

    private @Nullable String series(Row row) throws RejectedException {
        if (columns.series().isEmpty()) {
            return names.given().orElse(columns.values().get(0).field() == null ? names.stem() : null);
        }
        StringJoiner name = new StringJoiner(".");
        for (int column : columns.series()) {
            name.add(SeriesNames.tidy(cell(row, column)));
        }
        return name.toString();
    }

    private SortedMap<String, String> tags(Row row) throws RejectedException {
        SortedMap<String, String> tags = new TreeMap<>();
        for (Map.Entry<String, Integer> tag : columns.tags().entrySet()) {
            tags.put(tag.getKey(), SeriesNames.tidy(cell(row, tag.getValue())));
        }
        tags.values().removeIf(String::isEmpty);
        return tags;
    }

    private Reading tick(String name, List<Integer> value, Row row) {
        try {
            List<Object> values = numbers(row, value);
            List<String> parts = new ArrayList<>(columns.time().size());
            for (int column : columns.time()) {
                String cell = cell(row, column);
                // A column named time may hold the date again.
                if (!parts.isEmpty() && CommonTimes.isDate(cell)) {
                    parts.clear();
                }
                parts.add(cell);
            }
            String time = parts.isEmpty() ? null : CommonTimes.joined(parts);
            if (time != null && time.isBlank()) {
                throw RejectedException.unreadable("the row has no time");
            }
            String sequence = columns.sequence().isEmpty()
                    ? ""
                    : cell(row, columns.sequence().get(0));
            return new RawTick(
                    name,
                    false,
                    time,
                    sequence.isEmpty() ? null : sequence,
                    values,
                    numbers(row, columns.inputs()),
                    numbers(row, columns.noise()));
        } catch (RejectedException e) {
            return new Reading.Fault(name, e.rejection(), () -> "");
        }
    }

    /** A cell holds one number, or a list of them as JSON. */
    private List<Object> numbers(Row row, List<Integer> from) throws RejectedException {
        List<Object> numbers = new ArrayList<>();
        for (int column : from) {
            String cell = cell(row, column);
            numbers.addAll(
                    cell.startsWith("[")
                            ? TickJson.read("", cell.getBytes(UTF_8)).values()
                            : List.of(cell));
        }
        return numbers;
    }

    private String cell(Row row, int column) throws RejectedException {
        if (column == Columns.FILE_NAME) {
            return names.given().orElse(names.stem());
        }
        if (column >= row.cells().size()) {
            throw tooShort(row);
        }
        return row.cells().get(column);
    }

    private RejectedException tooShort(Row row) {
        return RejectedException.unreadable("the row "
                + Words.quote(
                        String.join(delimiter == InputMapping.SPACES ? " " : String.valueOf(delimiter), row.cells()))
                + " has only " + row.cells().size() + " of the table's "
                + header.cells().size() + " cells");
    }
}
