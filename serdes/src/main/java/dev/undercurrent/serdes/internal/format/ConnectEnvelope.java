package dev.undercurrent.serdes.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What Kafka Connect's {@code JsonConverter} writes: an object of just a {@code schema} and a {@code payload}. */
public final class ConnectEnvelope {
    private ConnectEnvelope() {}

    public static boolean is(Object tree) {
        return tree instanceof Map<?, ?> object
                && object.size() == 2
                && object.containsKey("payload")
                && (Tree.field(object.get("schema"), "type") != null || Tree.NULL.equals(object.get("schema")));
    }

    /** The payload, with its times and decimals read as the schema says. */
    public static Object open(Object envelope) {
        return typed(Tree.field(envelope, "schema"), requireNonNull(Tree.field(envelope, "payload")), true);
    }

    /**
     * The whole envelope, for a configuration that reaches into it. Its times stay the counts that the configuration's
     * {@code timeFormat} expects, and only its decimals, which are otherwise no numbers, are read.
     */
    public static Object withDecimals(Object envelope) {
        Object schema = requireNonNull(Tree.field(envelope, "schema"));
        return Map.of(
                "schema", schema, "payload", typed(schema, requireNonNull(Tree.field(envelope, "payload")), false));
    }

    private static Object typed(@Nullable Object schema, Object value, boolean times) {
        Object typed = value;
        if (value instanceof Map<?, ?> object) {
            Map<Object, Object> schemas = new HashMap<>();
            Tree.items(schema, "fields")
                    .forEach(field -> schemas.put(String.valueOf(Tree.field(field, "field")), field));
            Map<Object, Object> fields = new LinkedHashMap<>();
            object.forEach((name, field) -> fields.put(
                    name,
                    typed(schemas.containsKey(name) ? schemas.get(name) : Tree.field(schema, "values"), field, times)));
            typed = fields;
        } else if (value instanceof List<?> list) {
            typed = list.stream()
                    .map(item -> typed(Tree.field(schema, "items"), item, times))
                    .toList();
        }
        Object name = Tree.field(schema, "name");
        typed = LogicalTypes.decimal(name, Tree.field(Tree.field(schema, "parameters"), "scale"), typed);
        return times ? LogicalTypes.time(name, typed) : typed;
    }
}
