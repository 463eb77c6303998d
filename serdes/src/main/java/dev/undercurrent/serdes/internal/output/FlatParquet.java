package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.format.ColumnType;
import dev.undercurrent.serdes.internal.format.parquet.ParquetRows;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Estimates or forecasts as a Parquet file, with the columns and the names of the flat format. */
public final class FlatParquet implements AutoCloseable {
    private final List<String> paths;
    private final ParquetRows rows;

    FlatParquet(OutputStream out, List<String> paths) {
        this.paths = paths;
        Column.requireDistinct(paths);
        Map<String, ColumnType> columns = new LinkedHashMap<>();
        paths.stream().map(Column::of).forEach(column -> columns.put(column.name(), column.type()));
        rows = new ParquetRows(out, columns);
    }

    /** A table that estimates are added to. */
    public static Estimates ofEstimates(OutputStream out, Configuration configuration, List<Rule> rules) {
        Selection selection = new Selection(configuration);
        return new Estimates(selection, new FlatParquet(out, selection.paths(rules)));
    }

    /** Adds a row, whose values are given by their paths. */
    public void add(Map<String, Object> values) {
        rows.add(paths.stream().<@Nullable Object>map(values::get).toList());
    }

    @Override
    public void close() {
        rows.close();
    }

    /** A table of estimates. */
    public static final class Estimates implements AutoCloseable {
        private final Selection selection;
        private final FlatParquet table;

        private Estimates(Selection selection, FlatParquet table) {
            this.selection = selection;
            this.table = table;
        }

        public void add(Estimate estimate) {
            table.add(selection.flatten(estimate));
        }

        @Override
        public void close() {
            table.close();
        }
    }
}
