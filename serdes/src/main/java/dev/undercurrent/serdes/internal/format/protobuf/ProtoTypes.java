package dev.undercurrent.serdes.internal.format.protobuf;

import static java.nio.charset.StandardCharsets.UTF_8;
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
import dev.undercurrent.serdes.internal.format.Tree;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The messages and enums of a {@code .proto} file and its imports, with the names of their fields' types resolved. */
public final class ProtoTypes {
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

    private static final Pattern WORD_START = Pattern.compile("_(\\w)");

    /** Files that define options import this one, and no record holds its types. */
    private static final String OPTIONS_ONLY = "/descriptor.proto";

    private static final Pattern MAP = Pattern.compile("map<\\s*(\\w+)\\s*,\\s*([\\w.]+)\\s*>");
    private static final Pattern NUMBER = Pattern.compile("double|float|([us]?int|s?fixed)(32|64)");
    private static final Pattern NUMBER_WRAPPER = Pattern.compile("google\\.protobuf\\.(Double|Float|U?Int\\d+)Value");

    /** The imports that registries have built in, and do not list among a schema's references, and OpenTelemetry's. Their jars hold the texts. */
    private static final Pattern IN_JARS =
            Pattern.compile("(google/(protobuf|type)|opentelemetry/proto(/\\w+)+)/\\w+\\.proto");

    /** Confluent's registry has this built in too. */
    private static final String CONFLUENT_DECIMAL = """
        syntax = "proto3";
        package confluent.type;
        message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }
        """;

    private final Map<String, Message> messages = new HashMap<>();
    private final Map<String, Map<Integer, String>> enums = new HashMap<>();
    private final ProtoFileElement file;
    private final boolean jsonNames;

    /** The last of the texts is the file, and the others are what it imports. With {@code jsonNames}, fields are named in camel case. */
    ProtoTypes(List<String> texts, boolean jsonNames) {
        this.jsonNames = jsonNames;
        List<ProtoFileElement> given = Stream.concat(Stream.of(CONFLUENT_DECIMAL), texts.stream())
                .map(ProtoTypes::parse)
                .toList();
        file = given.get(given.size() - 1);
        Map<String, ProtoFileElement> builtIn = new LinkedHashMap<>();
        given.forEach(each -> addBuiltIn(each, builtIn));
        // A field may have a type that is declared after it.
        List<Runnable> definitions = new ArrayList<>();
        Stream.concat(builtIn.values().stream(), given.stream())
                .forEach(each ->
                        declare(each, requireNonNullElse(each.getPackageName(), ""), each.getTypes(), definitions));
        definitions.forEach(Runnable::run);
    }

    /** The types of a file in one of the jars, with their fields named as in Protobuf's JSON. */
    public static ProtoTypes ofResource(String path) {
        return new ProtoTypes(List.of(resource(path).orElseThrow()), true);
    }

    private static ProtoFileElement parse(String text) {
        return ProtoParser.Companion.parse(Location.get("schema"), text);
    }

    private static void addBuiltIn(ProtoFileElement importer, Map<String, ProtoFileElement> found) {
        Stream.concat(importer.getImports().stream(), importer.getPublicImports().stream())
                .filter(path ->
                        IN_JARS.matcher(path).matches() && !found.containsKey(path) && !path.endsWith(OPTIONS_ONLY))
                .forEach(path -> resource(path).map(ProtoTypes::parse).ifPresent(imported -> {
                    found.put(path, imported);
                    addBuiltIn(imported, found);
                }));
    }

    private static Optional<String> resource(String path) {
        try (InputStream in = ProtoTypes.class.getResourceAsStream("/" + path)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String nameOf(FieldElement field) {
        return jsonNames
                ? WORD_START
                        .matcher(field.getName())
                        .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT))
                : field.getName();
    }

    /** Whether the type is a scalar, or is defined by the schema or its imports. */
    boolean knows(String type) {
        return messages.containsKey(type) || enums.containsKey(type) || zero(type) != null;
    }

    /** The first of the named fields whose type is not {@linkplain #knows known}. */
    Optional<Field> firstUnknown(Set<String> named) {
        return messages.values().stream()
                .flatMap(message -> message.fields.values().stream())
                .filter(field -> named.contains(field.name) && !knows(field.type))
                .findFirst();
    }

    /** The file's top-level message of a name, if it has one. */
    @Nullable
    Message topLevel(String name) {
        return name.contains(".") ? null : messages.get(inside(requireNonNullElse(file.getPackageName(), ""), name));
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
            message.fields.put(field.getTag(), new Field(nameOf(field), type, repeated, absent));
        }
        element.getOneOfs().stream()
                .flatMap(oneOf -> oneOf.getFields().stream())
                .forEach(field -> message.fields.put(
                        field.getTag(), new Field(nameOf(field), resolve(message.name, field.getType()), false, null)));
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
