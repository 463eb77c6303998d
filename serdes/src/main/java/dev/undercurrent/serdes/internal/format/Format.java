package dev.undercurrent.serdes.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One way of writing records. It turns bytes into {@linkplain Tree trees}, in which a mapping then finds the ticks. */
@FunctionalInterface
public interface Format {
    /**
     * The trees in a record. Where only a part of the record is wrong, a {@link BadPart} stands in that part's place.
     *
     * @param arrival when the record came, for times that are written relative to that
     */
    List<Object> read(byte[] bytes, Instant arrival) throws RejectedException;

    /** A part of a record that cannot be read, with its text. */
    record BadPart(Rejection rejection, String text) {}

    /** {@code named} has the fields that the configuration names, by which an Avro field's alias is chosen. */
    static Format of(InputFormat format, Optional<Registry> registry, Set<String> named) {
        return switch (format) {
            case JSON -> (bytes, arrival) -> List.of(JsonFormat.tree(bytes));
            case STRING -> (bytes, arrival) -> List.of(new String(bytes, UTF_8));
            case INFLUX -> new InfluxFormat();
            case SENML -> new SenmlFormat();
            case OTLP -> new OtlpFormat();
            case DOUBLE, FLOAT, LONG, INT -> new NumberFormat(format);
            case AVRO -> new FramedFormat("AVRO", registry, schema -> new AvroFormat(schema, named));
            case PROTOBUF ->
                new FramedFormat("PROTOBUF", registry, schema -> new ProtobufFormat(new ProtoTypes(schema)));
            case JSON_SCHEMA -> new FramedFormat("JSON", registry, JsonSchemaFormat::of);
        };
    }
}
