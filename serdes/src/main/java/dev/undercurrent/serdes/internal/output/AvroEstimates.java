package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.serdes.internal.config.OutputSettings;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.Epoch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Flat estimates as Avro in Confluent's framing. The schema has a field for each value that the rules can give. When
 * new rules give more, a wider one is registered, which stays compatible as each of its numbers defaults to null.
 */
final class AvroEstimates implements EstimateFormat {
    static final String FULL_NAME = "dev.undercurrent.Estimate";

    private record Registered(Set<String> paths, Schema schema, int id) {}

    private final Selection selection;
    private final Registry registry;
    private final String subject;
    private final boolean millis;
    private final Set<String> wanted;
    private volatile @Nullable Registered registered;

    AvroEstimates(
            Selection selection, List<Rule> rules, Registry registry, String subject, OutputSettings.TimeUnit unit) {
        millis = unit == OutputSettings.TimeUnit.MILLIS;
        this.selection = selection;
        this.registry = registry;
        this.subject = subject;
        wanted = new LinkedHashSet<>(selection.paths(rules));
    }

    @Override
    public boolean ready() {
        return registered != null || register(List.of()) != null;
    }

    @Override
    public synchronized void expect(List<Rule> rules) {
        if (wanted.addAll(selection.paths(rules))) {
            registered = null;
        }
    }

    /** Null while the registry is away. */
    private synchronized @Nullable Registered register(Collection<String> more) {
        if (wanted.addAll(more) || registered == null) {
            Schema schema = schema();
            OptionalInt id = registry.register(subject, schema.toString());
            registered = id.isEmpty() ? null : new Registered(new LinkedHashSet<>(wanted), schema, id.getAsInt());
        }
        return registered;
    }

    private Schema schema() {
        SchemaBuilder.FieldAssembler<Schema> fields =
                SchemaBuilder.record(FULL_NAME).fields();
        for (String path : wanted) {
            Column column = Column.of(path);
            Schema type = switch (column.type()) {
                case TEXT -> Schema.create(Schema.Type.STRING);
                case WHOLE -> Schema.create(Schema.Type.LONG);
                case TIME ->
                    (millis ? LogicalTypes.timestampMillis() : LogicalTypes.timestampMicros())
                            .addToSchema(Schema.create(Schema.Type.LONG));
                case FLAG -> Schema.create(Schema.Type.BOOLEAN);
                case NUMBER -> Schema.create(Schema.Type.DOUBLE);
            };
            if (Column.REQUIRED.contains(path)) {
                fields.name(column.name()).type(type).noDefault();
            } else {
                fields.name(column.name()).type().optional().type(type);
            }
        }
        // Sinks that make tables cannot take a map, so only estimates that have tags get one.
        if (selection.tagged()) {
            fields.name("tags").type().map().values().stringType().mapDefault(Map.of());
        }
        return fields.endRecord();
    }

    @Override
    public byte[] write(Estimate estimate) {
        Map<String, Object> values = selection.flatten(estimate);
        values.keySet().removeIf(path -> path.startsWith(Column.TAG_PATH));
        Registered current = registered;
        while (current == null || !current.paths.containsAll(values.keySet())) {
            current = register(values.keySet());
            if (current == null) {
                Registry.pause();
            }
        }
        GenericData.Record record = new GenericData.Record(current.schema);
        values.forEach((path, value) ->
                record.put(Column.of(path).name(), value instanceof Instant time ? count(time) : value));
        if (selection.tagged()) {
            record.put("tags", TaggedNames.tags(estimate.series()));
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(Frame.header(current.id));
        try {
            new GenericDatumWriter<GenericData.Record>(current.schema)
                    .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private long count(Instant time) {
        return millis ? time.toEpochMilli() : Epoch.micros(time);
    }
}
