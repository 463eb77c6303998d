package dev.undercurrent.serdes.internal.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.squareup.wire.Syntax;
import com.squareup.wire.schema.Field.Label;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.EnumElement;
import com.squareup.wire.schema.internal.parser.FieldElement;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import com.squareup.wire.schema.internal.parser.TypeElement;
import dev.undercurrent.serdes.internal.registry.RegisteredSchema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The messages and enums of a {@code .proto} file and its imports, with the names of their fields' types resolved. */
final class ProtoTypes {
    /**
     * A field of a message.
     *
     * @param type a scalar type, or the full name of a message or an enum
     * @param absent what it reads as when a record leaves it out; null if it is then left out of the tree too
     */
    record Field(
            String name,
            String type,
            boolean repeated,
            @Nullable Object absent) {}

    /** {@code mapEntry} marks the pair of a key and a value that a map is a list of. */
    record Message(String name, Map<Integer, Field> fields, boolean mapEntry) {}

    private static final Pattern MAP = Pattern.compile("map<\\s*(\\w+)\\s*,\\s*([\\w.]+)\\s*>");
    private static final Pattern NUMBER = Pattern.compile("double|float|([us]?int|s?fixed)(32|64)");
    private static final Pattern NUMBER_WRAPPER = Pattern.compile("google\\.protobuf\\.(Double|Float|U?Int\\d+)Value");

    /** Registries take these imports as known, and do not list them among a schema's references. */
    private static final List<String> WELL_KNOWN = List.of("""
            syntax = "proto3"; package google.protobuf;
            message Timestamp { int64 seconds = 1; int32 nanos = 2; }
            message Duration { int64 seconds = 1; int32 nanos = 2; }
            message DoubleValue { double value = 1; } message FloatValue { float value = 1; }
            message Int64Value { int64 value = 1; } message UInt64Value { uint64 value = 1; }
            message Int32Value { int32 value = 1; } message UInt32Value { uint32 value = 1; }
            message BoolValue { bool value = 1; } message StringValue { string value = 1; }
            """, """
            syntax = "proto3"; package google.type;
            message Date { int32 year = 1; int32 month = 2; int32 day = 3; }
            message Decimal { string value = 1; }
            """, """
            syntax = "proto3"; package confluent.type;
            message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }
            """);

    private final Map<String, Message> messages = new HashMap<>();
    private final Map<String, Map<Integer, String>> enums = new HashMap<>();
    private final ProtoFileElement file;

    ProtoTypes(RegisteredSchema schema) {
        List<ProtoFileElement> files = Stream.of(WELL_KNOWN, schema.references(), List.of(schema.text()))
                .flatMap(List::stream)
                .map(text -> ProtoParser.Companion.parse(Location.get("schema"), text))
                .toList();
        file = files.get(files.size() - 1);
        // A field may have a type that is declared after it.
        List<Runnable> definitions = new ArrayList<>();
        files.forEach(
                each -> declare(each, requireNonNullElse(each.getPackageName(), ""), each.getTypes(), definitions));
        definitions.forEach(Runnable::run);
    }

    private void declare(ProtoFileElement in, String scope, List<TypeElement> types, List<Runnable> definitions) {
        for (TypeElement type : types) {
            String name = inside(scope, type.getName());
            if (type instanceof EnumElement choices) {
                Map<Integer, String> constants = new LinkedHashMap<>();
                choices.getConstants()
                        .forEach(constant -> constants.putIfAbsent(constant.getTag(), constant.getName()));
                enums.put(name, constants);
            } else if (type instanceof MessageElement element) {
                boolean mapEntry = element.getOptions().stream()
                        .anyMatch(option -> option.getName().equals("map_entry"));
                Message message = new Message(name, new LinkedHashMap<>(), mapEntry);
                messages.put(name, message);
                definitions.add(() -> define(message, element, in.getSyntax() == Syntax.PROTO_3));
                declare(in, name, type.getNestedTypes(), definitions);
            }
        }
    }

    private void define(Message message, MessageElement element, boolean proto3) {
        for (FieldElement field : element.getFields()) {
            Matcher map = MAP.matcher(field.getType());
            String type = map.matches() ? mapEntry(message, field, map) : resolve(message.name, field.getType());
            boolean repeated = map.matches() || field.getLabel() == Label.REPEATED;
            Object absent;
            if (field.getLabel() == null && proto3 && !messages.containsKey(type)) {
                absent = zero(type);
            } else if (field.getDefaultValue() != null) {
                absent = field.getDefaultValue();
            } else {
                absent = NUMBER.matcher(type).matches()
                                || NUMBER_WRAPPER.matcher(type).matches()
                        ? Tree.NULL
                        : null;
            }
            message.fields.put(field.getTag(), new Field(field.getName(), type, repeated, absent));
        }
        element.getOneOfs().stream()
                .flatMap(oneOf -> oneOf.getFields().stream())
                .forEach(field -> message.fields.put(
                        field.getTag(),
                        new Field(field.getName(), resolve(message.name, field.getType()), false, null)));
    }

    private String mapEntry(Message owner, FieldElement field, Matcher map) {
        String name = owner.name + "." + field.getName() + " entry";
        String valueType = resolve(owner.name, map.group(2));
        Field key = new Field("key", map.group(1), false, zero(map.group(1)));
        Field value = new Field("value", valueType, false, zero(valueType));
        messages.put(name, new Message(name, Map.of(1, key, 2, value), true));
        return name;
    }

    /** What proto3 does not write: a field without the word {@code optional} cannot be missing, only zero. */
    private @Nullable Object zero(String type) {
        if (NUMBER.matcher(type).matches()) {
            return Tree.Numeral.of(0);
        }
        return switch (type) {
            case "bool" -> false;
            case "string", "bytes" -> "";
            default -> enums.getOrDefault(type, Map.of()).get(0);
        };
    }

    /** A name is sought in its own scope, and then in each one around that. */
    private String resolve(String scope, String name) {
        if (name.startsWith(".")) {
            return name.substring(1);
        }
        String full = inside(scope, name);
        return scope.isEmpty() || messages.containsKey(full) || enums.containsKey(full)
                ? full
                : resolve(scope.substring(0, Math.max(0, scope.lastIndexOf('.'))), name);
    }

    private static String inside(String scope, String name) {
        return scope.isEmpty() ? name : scope + "." + name;
    }

    @Nullable
    Message message(String type) {
        return messages.get(type);
    }

    /** An enum's names, by their numbers. */
    @Nullable
    Map<Integer, String> constants(String type) {
        return enums.get(type);
    }

    /** The message at a path of positions, first among the file's messages and then among those nested in each. */
    Message at(List<Integer> positions) throws IOException {
        String name = requireNonNullElse(file.getPackageName(), "");
        List<TypeElement> types = file.getTypes();
        for (int position : positions) {
            List<TypeElement> choices =
                    types.stream().filter(MessageElement.class::isInstance).toList();
            if (position < 0 || position >= choices.size()) {
                throw new IOException("there is no message " + positions);
            }
            name = inside(name, choices.get(position).getName());
            types = choices.get(position).getNestedTypes();
        }
        return requireNonNull(messages.get(name));
    }
}
