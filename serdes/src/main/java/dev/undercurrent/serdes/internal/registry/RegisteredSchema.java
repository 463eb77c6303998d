package dev.undercurrent.serdes.internal.registry;

import java.util.List;

/**
 * A schema as a registry keeps it.
 *
 * @param type {@code AVRO}, {@code PROTOBUF} or {@code JSON}
 * @param references the texts of the schemas that it refers to, each after those that it refers to itself
 */
public record RegisteredSchema(String type, String text, List<String> references) {}
