package dev.undercurrent.serdes.internal.format.avro;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.serdes.internal.registry.RegisteredSchema;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.SchemaParseException;

/** Parses a registered schema. Each schema finds names among its own references, so two of them may use different versions of one type. */
final class AvroSchemas {
    private final IdentityHashMap<RegisteredSchema, Schema> parsed = new IdentityHashMap<>();

    private AvroSchemas() {}

    static Schema parse(RegisteredSchema registered) {
        AvroSchemas schemas = new AvroSchemas();
        registered.withReferences().forEach(each -> schemas.parsed.put(each, schemas.parseOne(each)));
        return requireNonNull(schemas.parsed.get(registered));
    }

    private Schema parseOne(RegisteredSchema registered) {
        List<Schema> direct = registered.references().stream()
                .map(reference -> requireNonNull(parsed.get(reference)))
                .toList();
        try {
            return parseWith(namedIn(direct), registered.text());
        } catch (SchemaParseException definesOneOfThemItself) {
            return parseWith(direct.stream().filter(AvroSchemas::isNamed).toList(), registered.text());
        }
    }

    private static Schema parseWith(Collection<Schema> known, String text) {
        return new Schema.Parser(NameValidator.NO_VALIDATION)
                .setValidateDefaults(false)
                .addTypes(known)
                .parse(text);
    }

    /** The named types in some schemas. Of two with one name, it is the one that is less deeply nested. */
    private static Collection<Schema> namedIn(List<Schema> schemas) {
        Map<String, Schema> named = new LinkedHashMap<>();
        for (Deque<Schema> queue = new ArrayDeque<>(schemas); !queue.isEmpty(); ) {
            Schema next = queue.remove();
            if (!isNamed(next) || named.putIfAbsent(next.getFullName(), next) == null) {
                switch (next.getType()) {
                    case RECORD -> next.getFields().forEach(field -> queue.add(field.schema()));
                    case UNION -> queue.addAll(next.getTypes());
                    case ARRAY -> queue.add(next.getElementType());
                    case MAP -> queue.add(next.getValueType());
                    default -> {}
                }
            }
        }
        return named.values();
    }

    private static boolean isNamed(Schema schema) {
        return Set.of(Schema.Type.RECORD, Schema.Type.ENUM, Schema.Type.FIXED).contains(schema.getType());
    }
}
