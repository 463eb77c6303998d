package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import dev.undercurrent.serdes.internal.format.ColumnType;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Flat estimates with their schema, as Kafka Connect's {@code JsonConverter} reads them and its JDBC sink needs them.
 *
 * @param paths every record declares all of these, so that a sink's table does not change with each value that is missing
 */
record ConnectEstimates(Selection selection, List<String> paths) implements EstimateFormat {

    @Override
    public byte[] write(Estimate estimate) {
        Map<String, Object> values = selection.flatten(estimate);
        Set<String> declared = new LinkedHashSet<>(paths);
        declared.addAll(values.keySet());
        return EstimateJson.write(out -> {
            out.key("schema").openObject();
            out.key("type").text("struct");
            out.key("name").text(AvroEstimates.FULL_NAME);
            out.key("fields").openList();
            declared.forEach(path -> declare(Column.of(path), out));
            out.closeList();
            out.closeObject();
            out.key("payload").openObject();
            values.forEach((path, value) -> FlatEstimates.write(
                    value instanceof Instant time ? time.toEpochMilli() : value,
                    out.key(Column.of(path).name())));
            out.closeObject();
        });
    }

    private static void declare(Column column, FieldWriter out) {
        out.openObject().key("field").text(column.name());
        String type = switch (column.type()) {
            case TEXT -> "string";
            case WHOLE, TIME -> "int64";
            case FLAG -> "boolean";
            case NUMBER -> "double";
        };
        out.key("type").text(type);
        if (!Column.REQUIRED.contains(column.path())) {
            out.key("optional").yes();
        }
        if (column.type() == ColumnType.TIME) {
            out.key("name").text("org.apache.kafka.connect.data.Timestamp");
            out.key("version").whole(1);
        }
        out.closeObject();
    }
}
