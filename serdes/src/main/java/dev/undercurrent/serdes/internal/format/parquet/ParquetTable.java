package dev.undercurrent.serdes.internal.format.parquet;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.TypedTable;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;

/** A Parquet file. It holds one page of each column that is read, however large the file's row groups are. */
public final class ParquetTable implements TypedTable {
    private final Path file;
    private final String name;
    private final ParquetMetadata footer;
    private final List<ColumnDescriptor> leaves;
    private final List<String> columns;
    private final List<UnaryOperator<Object>> meanings;

    /** Reads the footer. {@code name} is what messages call the file. */
    public ParquetTable(Path file, String name) {
        this.file = file;
        this.name = name;
        ParquetReadOptions options =
                ParquetReadOptions.builder(new PlainParquetConfiguration()).build();
        try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(file), options)) {
            footer = reader.getFooter();
        } catch (IOException | RuntimeException e) {
            throw new InputException(
                    name
                            + ": the Parquet file has no footer that can be read: it is cut short, encrypted or still being written");
        }
        MessageType schema = footer.getFileMetaData().getSchema();
        leaves = schema.getColumns().stream()
                .filter(leaf -> leaf.getMaxRepetitionLevel() == 0 || isPlainList(schema, leaf))
                .toList();
        columns = leaves.stream().map(leaf -> nameOf(schema, leaf)).toList();
        meanings = columns.stream()
                .map(new PandasTypes(footer.getFileMetaData().getKeyValueMetaData())::meaning)
                .toList();
        if (columns.isEmpty()) {
            throw new InputException(
                    name + ": the Parquet file has only maps and lists of objects, which are not read");
        }
    }

    /** Whether the leaf is the only one in a list, which then holds single values. */
    private static boolean isPlainList(MessageType schema, ColumnDescriptor leaf) {
        String name = nameOf(schema, leaf);
        return leaf.getMaxRepetitionLevel() == 1
                && schema.getColumns().stream()
                                .filter(other -> nameOf(schema, other).equals(name))
                                .count()
                        == 1;
    }

    /** The steps of its path with dots between, up to any list. */
    private static String nameOf(MessageType schema, ColumnDescriptor leaf) {
        String[] path = leaf.getPath();
        int steps = 1;
        while (steps < path.length && schema.getMaxRepetitionLevel(Arrays.copyOf(path, steps + 1)) == 0) {
            steps++;
        }
        return String.join(".", Arrays.copyOf(path, steps));
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public OptionalLong size() {
        return OptionalLong.of(footer.getBlocks().stream()
                .mapToLong(BlockMetaData::getRowCount)
                .sum());
    }

    @Override
    public void read(BitSet wanted, Visitor visitor) throws IOException {
        int[] chosen = wanted.stream().toArray();
        Object[] cells = new Object[columns.size()];
        Arrays.fill(cells, Tree.NULL);
        long line = 0;
        try (FileChannel channel = FileChannel.open(file)) {
            for (BlockMetaData group : footer.getBlocks()) {
                ColumnCells[] readers = new ColumnCells[chosen.length];
                for (long left = group.getRowCount(); left > 0; left--) {
                    line++;
                    for (int k = 0; k < chosen.length; k++) {
                        try {
                            if (readers[k] == null) {
                                readers[k] = new ColumnCells(
                                        channel,
                                        group,
                                        leaves.get(chosen[k]),
                                        footer.getFileMetaData().getCreatedBy());
                            }
                            cells[chosen[k]] = meanings.get(chosen[k]).apply(readers[k].next());
                        } catch (RuntimeException e) {
                            throw unreadable(line, chosen[k], e);
                        }
                    }
                    if (!visitor.row(line, cells)) {
                        return;
                    }
                }
            }
        }
    }

    /** The library throws exceptions of many kinds at damaged bytes, and only ours say anything to a user. */
    private InputException unreadable(long line, int column, RuntimeException cause) {
        return new InputException(
                name + ":" + line + ": the column " + Words.quote(columns.get(column)) + " cannot be read, as "
                        + (cause instanceof InputException ? cause.getMessage() : "the file is damaged"));
    }
}
