package dev.undercurrent.serdes.internal.file;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.TypedTable;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.time.temporal.Temporal;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table whose cells have types. Its columns are chosen as those of a CSV file are, but its numbers and times never become text. */
final class TypedLayout implements Layout {
    private static final int SAMPLE_ROWS = 100;
    private static final int ROWS_PER_REPORT = 1 << 16;

    private final TypedTable table;
    private final Columns columns;
    private final Mapping.Origin origin;
    private final BitSet wanted = new BitSet();

    TypedLayout(String name, TypedTable table, InputMapping input, Mapping.Origin origin, Consumer<String> notices)
            throws IOException {
        this.table = table;
        this.origin = origin;
        List<Row> sample = table.firstRows(SAMPLE_ROWS).stream()
                .map(cells -> new Row(0, cells))
                .toList();
        try {
            columns = Columns.named(new Header(table.columns()), sample, input, notices);
        } catch (InputException e) {
            throw new InputException(name + ": " + e.getMessage());
        }
        Stream.concat(columns.mapping().fields(), columns.fields().stream().map(Mapping.Named::field))
                .filter(column -> column != Columns.FILE_NAME)
                .forEach(wanted::set);
    }

    @Override
    public void read(Source source, Extent extent, Visitor visitor) throws IOException {
        Progress progress = extent == Extent.WHOLE
                        && source instanceof FileSource file
                        && table.size().isPresent()
                ? file.progress()
                : Progress.SILENT;
        long size = table.size().orElse(0);
        table.read(wanted, (line, cells) -> {
            if (line % ROWS_PER_REPORT == 0 || line == size) {
                progress.report(source.name(), 100 * line / Math.max(1, size), 100);
            }
            for (Reading reading : readings(new Cells(cells))) {
                if (!visitor.take(line, reading)) {
                    return false;
                }
            }
            return true;
        });
    }

    private List<Reading> readings(Cells row) {
        try {
            return columns.mapping().selects(row)
                    ? columns.mapping().ticks(row, origin, columns.fields())
                    : List.of(Reading.SKIPPED);
        } catch (RejectedException e) {
            return List.of(Reading.Fault.of(e));
        }
    }

    /** Looks up a row's cells by column. A cell with no value reads as an empty one of a CSV file does. */
    private final class Cells implements Mapping.Source<Integer> {
        private final Object[] cells;

        Cells(Object[] cells) {
            this.cells = cells;
        }

        @Override
        public @Nullable Object tree() {
            return null;
        }

        @Override
        public String find(Integer column) {
            return column == Columns.FILE_NAME
                    ? requireNonNullElse(origin.key(), origin.source())
                    : TypedTable.text(cells[column]);
        }

        @Override
        public @Nullable Object time(List<Integer> time) throws RejectedException {
            return time.size() == 1 && cells[time.get(0)] instanceof Temporal typed
                    ? typed
                    : RowReader.timeIn(time.stream().map(this::find).toList());
        }

        @Override
        public @Nullable String tag(Integer column) {
            String text = SeriesNames.tidy(find(column));
            return text.isEmpty() ? null : text;
        }

        @Override
        public Object numbers(Integer column) {
            return cells[column];
        }

        @Override
        public @Nullable String sequence(Integer column) {
            return tag(column);
        }
    }

    @Override
    public String timeName() {
        List<Integer> time = columns.mapping().time();
        return time.isEmpty() ? "" : Header.key(table.columns().get(time.get(0)));
    }

    @Override
    public boolean suggestsDecimalComma() {
        return false;
    }
}
