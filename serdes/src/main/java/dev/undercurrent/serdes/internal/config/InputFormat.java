package dev.undercurrent.serdes.internal.config;

import static java.util.stream.Collectors.toMap;

import dev.undercurrent.filters.internal.io.settings.Settings;
import java.util.EnumSet;
import java.util.Set;

/** The ways in which a record's value, or its key, can be written. */
public enum InputFormat {
    JSON,
    INFLUX,
    SENML,
    OTLP,
    PROMETHEUS,
    AVRO,
    PROTOBUF,
    JSON_SCHEMA,
    DOUBLE,
    FLOAT,
    LONG,
    INT,
    STRING;

    static final Set<InputFormat> OF_VALUES = EnumSet.complementOf(EnumSet.of(STRING));
    static final Set<InputFormat> OF_KEYS = EnumSet.complementOf(EnumSet.of(INFLUX, SENML, OTLP, PROMETHEUS));

    /** The word for it in a configuration. */
    public String label() {
        return Settings.nameOf(this);
    }

    /** Whether the format itself says what a tick's series, time and value are. */
    public boolean namesSeries() {
        return this == INFLUX || this == SENML || this == OTLP || this == PROMETHEUS;
    }

    /** Whether a file can hold records in it. */
    public boolean isInFiles() {
        return this == JSON || namesSeries();
    }

    /** Whether a record cannot be read without its schema. */
    public boolean needsRegistry() {
        return this == AVRO || this == PROTOBUF;
    }

    /** Whether a record starts with its schema's id. */
    public boolean framed() {
        return needsRegistry() || this == JSON_SCHEMA;
    }

    static InputFormat read(Settings settings, String key, Set<InputFormat> allowed, InputFormat fallback) {
        return settings.choice(
                key, allowed.stream().collect(toMap(InputFormat::label, format -> format)), fallback.label());
    }
}
