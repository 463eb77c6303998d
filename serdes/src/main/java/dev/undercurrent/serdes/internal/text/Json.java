package dev.undercurrent.serdes.internal.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.PrettyPrinter;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Streaming JSON, with the same digits on every JDK. */
public final class Json {
    /** A value in a tree that writes itself. */
    public interface Content {
        void writeTo(JsonGenerator out) throws IOException;
    }

    /** The deepest nesting that is read. */
    public static final int MAX_DEPTH = 32;

    /** Field names are not interned, so that a producer with endless names cannot fill a table with them. */
    public static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .build();

    private Json() {}

    /** A tree as indented JSON. */
    public static byte[] pretty(Object tree) {
        return bytes(tree, new DefaultPrettyPrinter());
    }

    /** A tree of maps, lists and single values as compact JSON. NaN is null, and what JSON has no type for, such as a time, is text. */
    public static byte[] bytes(Object tree) {
        return bytes(tree, null);
    }

    private static byte[] bytes(Object tree, @Nullable PrettyPrinter layout) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(640);
        try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
            write(tree, out.setPrettyPrinter(layout));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void write(@Nullable Object tree, JsonGenerator out) throws IOException {
        if (tree instanceof Map<?, ?> mapping) {
            out.writeStartObject();
            for (Map.Entry<?, ?> entry : mapping.entrySet()) {
                out.writeFieldName(String.valueOf(entry.getKey()));
                write(entry.getValue(), out);
            }
            out.writeEndObject();
        } else if (tree instanceof List<?> list) {
            out.writeStartArray();
            for (Object item : list) {
                write(item, out);
            }
            out.writeEndArray();
        } else if (tree instanceof Content content) {
            content.writeTo(out);
        } else if (tree == null || tree instanceof Number || tree instanceof Boolean) {
            out.writeObject(tree instanceof Double number && number.isNaN() ? null : tree);
        } else {
            out.writeString(tree.toString());
        }
    }

    /** Reads an object as maps and lists, with every other value as its text. */
    public static Map<String, Object> readObject(byte[] json) throws IOException {
        return readObject(json, false);
    }

    /** As {@link #readObject}, but numbers and booleans keep their type, and null is NaN. */
    public static Map<String, Object> readNumericObject(byte[] json) throws IOException {
        return readObject(json, true);
    }

    private static Map<String, Object> readObject(byte[] json, boolean typed) throws IOException {
        try (JsonParser in = FACTORY.createParser(json)) {
            if (in.nextToken() != JsonToken.START_OBJECT) {
                throw new JsonParseException(in, "not an object");
            }
            return readFields(in, typed);
        }
    }

    private static Map<String, Object> readFields(JsonParser in, boolean typed) throws IOException {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
            in.nextToken();
            fields.put(name, readValue(in, typed));
        }
        return fields;
    }

    private static Object readValue(JsonParser in, boolean typed) throws IOException {
        JsonToken token = in.currentToken();
        if (token == JsonToken.START_OBJECT) {
            return readFields(in, typed);
        }
        if (token == JsonToken.START_ARRAY) {
            List<Object> items = new ArrayList<>();
            while (in.nextToken() != JsonToken.END_ARRAY) {
                items.add(readValue(in, typed));
            }
            return items;
        }
        if (!typed || token == JsonToken.VALUE_STRING) {
            return in.getText();
        }
        if (token.isBoolean()) {
            return in.getBooleanValue();
        }
        return token.isNumeric() ? in.getNumberValue() : Double.valueOf(Double.NaN);
    }
}
