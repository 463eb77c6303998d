package dev.undercurrent.serdes.internal.format.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.format.Format;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.NumberFormat;
import dev.undercurrent.serdes.internal.format.avro.AvroFormat;
import dev.undercurrent.serdes.internal.format.framed.FramedFormat;
import dev.undercurrent.serdes.internal.format.framed.JsonSchemaFormat;
import dev.undercurrent.serdes.internal.format.influx.InfluxFormat;
import dev.undercurrent.serdes.internal.format.otlp.OtlpFormat;
import dev.undercurrent.serdes.internal.format.prometheus.PrometheusFormat;
import dev.undercurrent.serdes.internal.format.protobuf.ProtobufFormat;
import dev.undercurrent.serdes.internal.format.senml.SenmlFormat;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The reader of each {@link InputFormat}. A format's libraries are loaded only when it is asked for. */
public final class Formats {
    private Formats() {}

    /** A format that needs no schema. */
    public static Format of(InputFormat format) {
        return of(format, Frame.Part.VALUE, Optional.empty(), Set.of());
    }

    /** {@code named} has the fields that the configuration names, by which an Avro field's alias is chosen. */
    public static Format of(InputFormat format, Frame.Part part, Optional<Registry> registry, Set<String> named) {
        return switch (format) {
            case JSON -> (bytes, delivery) -> List.of(JsonFormat.tree(bytes));
            case STRING -> (bytes, delivery) -> List.of(new String(bytes, UTF_8));
            case INFLUX -> new InfluxFormat();
            case SENML -> new SenmlFormat();
            case OTLP -> new OtlpFormat();
            case PROMETHEUS -> new PrometheusFormat();
            case DOUBLE, FLOAT, LONG, INT -> new NumberFormat(format);
            case AVRO -> new FramedFormat(format, part, registry, schema -> new AvroFormat(schema, named));
            case PROTOBUF -> new FramedFormat(format, part, registry, schema -> ProtobufFormat.of(schema, named));
            case JSON_SCHEMA -> new FramedFormat(format, part, registry, JsonSchemaFormat::of);
        };
    }
}
