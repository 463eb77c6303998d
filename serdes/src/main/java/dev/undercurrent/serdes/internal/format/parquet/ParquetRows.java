package dev.undercurrent.serdes.internal.format.parquet;

import dev.undercurrent.serdes.internal.format.ColumnType;
import dev.undercurrent.serdes.internal.text.Epoch;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes rows as Parquet to a stream, which it leaves open. The file is whole only once this is closed. */
public final class ParquetRows implements AutoCloseable {
    /** A row group is held on the heap until it is full. */
    private static final long ROW_GROUP_BYTES = 16 << 20;

    private final MessageType schema;
    private final ParquetWriter<Group> writer;

    public ParquetRows(OutputStream out, Map<String, ColumnType> columns) {
        schema = new MessageType(
                "rows",
                columns.entrySet().stream()
                        .map(column -> typeOf(column.getKey(), column.getValue()))
                        .toList());
        try {
            writer = ExampleParquetWriter.builder(new Stream(out))
                    .withConf(new PlainParquetConfiguration())
                    .withType(schema)
                    .withCompressionCodec(CompressionCodecName.SNAPPY)
                    .withRowGroupSize(ROW_GROUP_BYTES)
                    .build();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    private static Type typeOf(String name, ColumnType type) {
        return switch (type) {
            case TEXT ->
                Types.optional(PrimitiveTypeName.BINARY)
                        .as(LogicalTypeAnnotation.stringType())
                        .named(name);
            case WHOLE -> Types.optional(PrimitiveTypeName.INT64).named(name);
            case TIME ->
                Types.optional(PrimitiveTypeName.INT64)
                        .as(LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MICROS))
                        .named(name);
            case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN).named(name);
            case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
        };
    }

    /** Adds a row, which has a value or null for each column. */
    public void add(List<@Nullable Object> cells) {
        Group row = new SimpleGroup(schema);
        for (int column = 0; column < cells.size(); column++) {
            Object cell = cells.get(column);
            if (cell instanceof Double number) {
                row.add(column, number.doubleValue());
            } else if (cell instanceof Long whole) {
                row.add(column, whole.longValue());
            } else if (cell instanceof Instant time) {
                row.add(column, Epoch.micros(time));
            } else if (cell instanceof Boolean flag) {
                row.add(column, flag.booleanValue());
            } else if (cell != null) {
                row.add(column, cell.toString());
            }
        }
        try {
            writer.write(row);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    @Override
    public void close() {
        try {
            writer.close();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    private static UncheckedIOException unwritable(IOException cause) {
        return new UncheckedIOException("The output cannot be written: " + cause.getMessage(), cause);
    }

    /** A stream as the file that the library wants, which only ever asks how much has been written. */
    private record Stream(OutputStream out) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSize) {
            return new PositionOutputStream() {
                private long position;

                @Override
                public long getPos() {
                    return position;
                }

                @Override
                public void write(int one) throws IOException {
                    out.write(one);
                    position++;
                }

                @Override
                public void write(byte[] bytes, int offset, int length) throws IOException {
                    out.write(bytes, offset, length);
                    position += length;
                }
            };
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) {
            return create(blockSize);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
