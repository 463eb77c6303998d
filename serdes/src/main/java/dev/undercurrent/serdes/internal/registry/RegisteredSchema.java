package dev.undercurrent.serdes.internal.registry;

import dev.undercurrent.serdes.internal.config.InputFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * A schema as a registry keeps it.
 *
 * @param type {@code AVRO}, {@code PROTOBUF} or {@code JSON}
 * @param references the schemas that it refers to. One that several refer to is one object.
 */
public record RegisteredSchema(String type, String text, List<RegisteredSchema> references) {
    public InputFormat format() {
        return switch (type) {
            case "PROTOBUF" -> InputFormat.PROTOBUF;
            case "JSON" -> InputFormat.JSON_SCHEMA;
            default -> InputFormat.AVRO;
        };
    }

    /** All the schemas that it reaches, each once and after those that it refers to, and then itself. */
    public List<RegisteredSchema> withReferences() {
        List<RegisteredSchema> ordered = new ArrayList<>();
        addTo(ordered, Collections.newSetFromMap(new IdentityHashMap<>()));
        return ordered;
    }

    private void addTo(List<RegisteredSchema> ordered, Set<RegisteredSchema> seen) {
        if (seen.add(this)) {
            references.forEach(reference -> reference.addTo(ordered, seen));
            ordered.add(this);
        }
    }
}
