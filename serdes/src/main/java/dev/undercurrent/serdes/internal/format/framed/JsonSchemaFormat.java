package dev.undercurrent.serdes.internal.format.framed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.LogicalTypes;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.RegisteredSchema;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON with a registered JSON Schema. Records are not validated: the schema only marks Kafka Connect's times and decimals. */
public record JsonSchemaFormat(Object schema) implements FramedFormat.Reader {
    public static JsonSchemaFormat of(RegisteredSchema registered) {
        try {
            return new JsonSchemaFormat(JsonFormat.tree(registered.text().getBytes(UTF_8)));
        } catch (RejectedException tooDeepOrNoJson) {
            return new JsonSchemaFormat(Map.of());
        }
    }

    @Override
    public Object read(Frame frame) throws RejectedException {
        return typed(schema, JsonFormat.tree(frame.content()));
    }

    private static Object typed(@Nullable Object given, Object value) {
        // An optional field is written as one of null and its own schema.
        Object schema = Tree.items(given, "oneOf").stream()
                .filter(choice -> !"null".equals(Tree.field(choice, "type")))
                .<Object>map(choice -> choice)
                .findFirst()
                .orElse(given);
        if (value instanceof Map<?, ?> object) {
            Map<Object, Object> fields = new LinkedHashMap<>();
            object.forEach((name, field) ->
                    fields.put(name, typed(Tree.field(Tree.field(schema, "properties"), name.toString()), field)));
            return fields;
        }
        if (value instanceof List<?> list) {
            return list.stream()
                    .map(item -> typed(Tree.field(schema, "items"), item))
                    .toList();
        }
        Object title = Tree.field(schema, "title");
        return LogicalTypes.time(
                title,
                LogicalTypes.decimal(title, Tree.field(Tree.field(schema, "connect.parameters"), "scale"), value));
    }
}
