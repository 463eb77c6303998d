package dev.undercurrent.serdes.internal.format.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.format.LogicalTypes;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.ValueBudget;
import dev.undercurrent.serdes.internal.format.framed.FramedFormat;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.RegisteredSchema;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Avro's binary encoding under one schema. Avro's own reader would trust the lengths in a record, so this walks the schema itself. */
public final class AvroFormat implements FramedFormat.Reader {
    private final Schema schema;
    private final Set<String> named;

    /** A field that was renamed is read under its alias, if that is among the {@code named}. */
    public AvroFormat(RegisteredSchema registered, Set<String> named) {
        schema = AvroSchemas.parse(registered);
        this.named = named;
    }

    @Override
    public Object read(Frame frame) throws IOException, RejectedException {
        BinaryDecoder in = DecoderFactory.get().binaryDecoder(frame.content(), null);
        Object tree = value(schema, in, new ValueBudget(), 0);
        if (!in.isEnd()) {
            throw new IOException("bytes are left over");
        }
        return tree;
    }

    private Object value(Schema type, BinaryDecoder in, ValueBudget budget, int depth)
            throws IOException, RejectedException {
        budget.take(depth);
        Object value = switch (type.getType()) {
            case NULL -> Tree.NULL;
            case BOOLEAN -> in.readBoolean();
            case INT, LONG -> Tree.Numeral.of(in.readLong());
            case FLOAT -> Tree.ofFloat(in.readFloat());
            case DOUBLE -> in.readDouble();
            case STRING -> text(in);
            case BYTES -> Base64.getEncoder().encodeToString(bytes(in, in.readLong()));
            case FIXED -> Base64.getEncoder().encodeToString(bytes(in, type.getFixedSize()));
            case ENUM -> choose(type.getEnumSymbols(), in);
            case UNION -> value(choose(type.getTypes(), in), in, budget, depth);
            case RECORD -> record(type, in, budget, depth + 1);
            case ARRAY, MAP -> collection(type, in, budget, depth + 1);
        };
        if (!type.hasProps()) {
            return value;
        }
        String logical = type.getProp("logicalType");
        logical = logical != null ? logical : type.getProp("connect.name");
        return LogicalTypes.time(logical, LogicalTypes.decimal(logical, type.getObjectProp("scale"), value));
    }

    private Object record(Schema type, BinaryDecoder in, ValueBudget budget, int depth)
            throws IOException, RejectedException {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (Schema.Field field : type.getFields()) {
            String name = named.contains(field.name())
                    ? field.name()
                    : field.aliases().stream()
                            .filter(named::contains)
                            .findFirst()
                            .orElse(field.name());
            fields.put(name, value(field.schema(), in, budget, depth));
        }
        return fields;
    }

    /** Arrays and maps come in blocks. A negative count has the block's size in bytes after it. */
    private Object collection(Schema type, BinaryDecoder in, ValueBudget budget, int depth)
            throws IOException, RejectedException {
        List<Object> items = new ArrayList<>();
        Map<String, Object> entries = new LinkedHashMap<>();
        boolean array = type.getType() == Schema.Type.ARRAY;
        for (long count = in.readLong(); count != 0; count = in.readLong()) {
            if (count < 0) {
                in.readLong();
            }
            for (long left = count < 0 ? -count : count; left > 0; left--) {
                if (array) {
                    items.add(value(type.getElementType(), in, budget, depth));
                } else {
                    entries.put(text(in), value(type.getValueType(), in, budget, depth));
                }
            }
        }
        return array ? items : entries;
    }

    private static <T> T choose(List<T> choices, BinaryDecoder in) throws IOException {
        long index = in.readLong();
        if (index < 0 || index >= choices.size()) {
            throw new IOException("there is no choice " + index);
        }
        return choices.get((int) index);
    }

    private static String text(BinaryDecoder in) throws IOException {
        return new String(bytes(in, in.readLong()), UTF_8);
    }

    private static byte[] bytes(BinaryDecoder in, long length) throws IOException {
        if (length < 0 || length > in.inputStream().available()) {
            throw new EOFException();
        }
        byte[] bytes = new byte[(int) length];
        in.readFixed(bytes);
        return bytes;
    }
}
