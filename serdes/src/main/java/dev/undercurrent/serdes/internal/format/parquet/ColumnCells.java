package dev.undercurrent.serdes.internal.format.parquet;

import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.serdes.internal.format.Tree;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.parquet.VersionParser;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;

/** The cells of one column in one row group, a row at a time. */
final class ColumnCells {
    private final ColumnDescriptor column;
    private final CellConverter converter;
    private final ColumnReader reader;
    private long left;

    /** {@code writer} names the program that wrote the file, some of whose faults the library makes up for. */
    ColumnCells(FileChannel file, BlockMetaData group, ColumnDescriptor column, @Nullable String writer) {
        this.column = column;
        ColumnChunkMetaData chunk = group.getColumns().stream()
                .filter(each -> Arrays.equals(each.getPath().toArray(), column.getPath()))
                .findFirst()
                .orElseThrow();
        converter = new CellConverter(column.getPrimitiveType());
        reader = new ColumnReaderImpl(column, new ChunkPages(file, chunk), converter, version(writer));
        left = chunk.getValueCount();
    }

    private static VersionParser.@Nullable ParsedVersion version(@Nullable String writer) {
        try {
            return writer == null ? null : VersionParser.parse(writer);
        } catch (VersionParser.VersionParseException | RuntimeException unknown) {
            return null;
        }
    }

    Object next() {
        Object first = nextValue();
        if (column.getMaxRepetitionLevel() == 0) {
            return first;
        }
        // A repetition level above 0 says that the value belongs to the same row as the one before.
        List<Object> items = new ArrayList<>(List.of(first));
        while (left > 0 && reader.getCurrentRepetitionLevel() > 0) {
            Object item = nextValue();
            if (items.size() <= Limits.MAX_DIMENSION) {
                items.add(item);
            }
        }
        return items.equals(List.of(Tree.NULL)) ? Tree.NULL : items;
    }

    private Object nextValue() {
        if (left-- == 0) {
            throw new NoSuchElementException();
        }
        Object value = Tree.NULL;
        if (reader.getCurrentDefinitionLevel() == column.getMaxDefinitionLevel()) {
            reader.writeCurrentValueToConverter();
            value = converter.cell();
        }
        reader.consume();
        return value;
    }
}
