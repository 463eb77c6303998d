package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks that a row is as wide as its table, and has the {@link Mapping} make its ticks. */
record RowReader(Header header, Columns columns, char delimiter, Mapping.Origin origin) {
    List<Reading> read(Row row) {
        try {
            if (row.cells().get(0).equals(Lines.TOO_LONG)) {
                throw RecordLimits.tooLarge(columns.mapping().input().maxBytes());
            }
            if (row.width() > header.cells().size()) {
                throw RejectedException.unreadable("the row has " + row.width() + " cells, but the table has "
                        + header.cells().size() + " columns: a cell that holds the delimiter must be in quotes");
            }
            if (delimiter == InputMapping.SPACES && row.width() < header.cells().size()) {
                // Nothing shows which of the cells is the empty one.
                throw tooShort(row);
            }
            Cells cells = new Cells(this, row);
            return columns.mapping().selects(cells)
                    ? columns.mapping().ticks(cells, origin, columns.fields())
                    : List.of(Reading.SKIPPED);
        } catch (RejectedException e) {
            return List.of(Reading.Fault.of(e));
        }
    }

    /** Looks up a row's cells by column. No cell is absent: a row that is too short for a column is rejected. */
    private record Cells(RowReader table, Row row) implements Mapping.Source<Integer> {
        @Override
        public @Nullable Object tree() {
            return null;
        }

        @Override
        public String find(Integer column) throws RejectedException {
            if (column == Columns.FILE_NAME) {
                return requireNonNullElse(table.origin.key(), table.origin.source());
            }
            if (column >= row.cells().size()) {
                throw table.tooShort(row);
            }
            return row.cells().get(column);
        }

        @Override
        public @Nullable String time(List<Integer> columns) throws RejectedException {
            List<String> cells = new ArrayList<>(columns.size());
            for (int column : columns) {
                cells.add(find(column));
            }
            return timeIn(cells);
        }

        @Override
        public @Nullable String tag(Integer column) throws RejectedException {
            String text = SeriesNames.tidy(find(column));
            return text.isEmpty() ? null : text;
        }

        /** A cell holds one number, or a list of them as JSON. */
        @Override
        public Object numbers(Integer column) throws RejectedException {
            String cell = find(column);
            return cell.startsWith("[")
                    ? TickJson.read("", cell.getBytes(UTF_8)).values()
                    : cell;
        }

        @Override
        public @Nullable String sequence(Integer column) throws RejectedException {
            if (column >= row.cells().size()) {
                // In a row that is cut short, a fault in the time is reported first.
                time(table.columns.mapping().time());
            }
            return find(column).isEmpty() ? null : find(column);
        }

        /** An empty label in the last column is often left off. */
        @Override
        public String label(Integer column) {
            return column < row.cells().size() ? row.cells().get(column) : "";
        }
    }

    /** The time that some cells give together; null if there are none. */
    static @Nullable String timeIn(List<String> cells) throws RejectedException {
        // A column named time may hold the date again.
        int start = 0;
        for (int k = 1; k < cells.size(); k++) {
            start = CommonTimes.isDate(cells.get(k)) ? k : start;
        }
        String time = cells.isEmpty() ? null : CommonTimes.joined(cells.subList(start, cells.size()));
        if (time != null && time.isBlank()) {
            throw RejectedException.unreadable("the row has no time");
        }
        return time;
    }

    private RejectedException tooShort(Row row) {
        return RejectedException.unreadable("the row "
                + Words.quote(
                        String.join(delimiter == InputMapping.SPACES ? " " : String.valueOf(delimiter), row.cells()))
                + " has only " + row.cells().size() + " of the table's "
                + header.cells().size() + " cells");
    }
}
