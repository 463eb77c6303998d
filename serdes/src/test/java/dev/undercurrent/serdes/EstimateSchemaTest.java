package dev.undercurrent.serdes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.filter.estimate.EstimateField;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.filter.estimate.FieldType;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** With {@code -Dschema=update}, this adds a plain entry to the estimate's JSON Schema for each field that lacks one. */
class EstimateSchemaTest {
    private static final Path SCHEMA = Path.of("src/main/resources/dev/undercurrent/serdes/estimate.schema.json");
    private static final String END_OF_PROPERTIES = "\n  },\n  \"definitions\"";

    private static final Map<FieldType<?>, String> JSON_TYPES = Map.of(
            FieldType.TEXT,
            "string",
            FieldType.TIME,
            "string",
            FieldType.WHOLE,
            "integer",
            FieldType.NUMBER,
            "number",
            FieldType.OPTIONAL_NUMBER,
            "number",
            FieldType.FLAG,
            "boolean",
            FieldType.NUMBERS,
            "array");

    private static List<EstimateField<?>> undescribed() throws IOException {
        Map<?, ?> properties =
                (Map<?, ?>) Json.readObject(Files.readAllBytes(SCHEMA)).get("properties");
        return EstimateFields.ALL.stream()
                .filter(field -> !properties.containsKey(field.name()))
                .toList();
    }

    @Test
    void theSchemaDescribesEveryField() throws IOException {
        if (Objects.equals(System.getProperty("schema"), "update")) {
            String entries = undescribed().stream()
                    .map(field -> ",\n    \"%s\": {\"type\": \"%s\"}"
                            .formatted(field.name(), JSON_TYPES.getOrDefault(field.type(), "object")))
                    .collect(Collectors.joining());
            Files.writeString(SCHEMA, Files.readString(SCHEMA).replace(END_OF_PROPERTIES, entries + END_OF_PROPERTIES));
        }
        assertThat(undescribed())
                .extracting(EstimateField::name)
                .as("fields to add with -Dschema=update")
                .isEmpty();
    }
}
