package dev.undercurrent.serdes.internal.format;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** Protobuf's wire format under one schema. Fields that the schema lacks are passed over. */
record ProtobufFormat(ProtoTypes types) implements FramedFormat.Reader {
    /** A message's first byte is a tag, which is at least this. A lower one starts the positions of the message's type. */
    private static final int LOWEST_TAG = 8;

    @Override
    public Object read(byte[] content) throws IOException, RejectedException {
        CodedInputStream in = CodedInputStream.newInstance(content);
        List<Integer> positions = new ArrayList<>();
        // Some clients leave the positions out, and mean the file's first message.
        if (content.length > 0 && Byte.toUnsignedInt(content[0]) < LOWEST_TAG) {
            for (int left = in.readSInt32(); left > 0; left--) {
                positions.add(in.readSInt32());
            }
        }
        return message(types.at(positions.isEmpty() ? List.of(0) : positions), in, new ValueBudget(), 1);
    }

    private Object message(ProtoTypes.Message type, CodedInputStream in, ValueBudget budget, int depth)
            throws IOException, RejectedException {
        Map<String, Object> fields = new LinkedHashMap<>();
        Map<String, List<Object>> lists = new HashMap<>();
        for (ProtoTypes.Field field : type.fields().values()) {
            budget.take(depth);
            if (field.repeated()) {
                fields.put(field.name(), lists.computeIfAbsent(field.name(), name -> new ArrayList<>()));
            } else if (field.absent() != null) {
                fields.put(field.name(), field.absent());
            }
        }
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            ProtoTypes.Field field = type.fields().get(WireFormat.getTagFieldNumber(tag));
            if (field == null) {
                if (!in.skipField(tag)) {
                    throw new IOException("a group ends that has not begun");
                }
            } else if (field.repeated()) {
                addItems(field.type(), tag, in, budget, depth, requireNonNull(lists.get(field.name())));
            } else {
                fields.put(field.name(), value(field.type(), WireFormat.getTagWireType(tag), in, budget, depth));
            }
        }
        for (ProtoTypes.Field field : type.fields().values()) {
            ProtoTypes.Message item = types.message(field.type());
            if (field.repeated() && item != null && item.mapEntry()) {
                fields.put(field.name(), asMap(requireNonNull(lists.get(field.name()))));
            }
        }
        return wellKnown(type.name(), fields);
    }

    /** Numbers may be packed, with one tag and one length for many. */
    private void addItems(String type, int tag, CodedInputStream in, ValueBudget budget, int depth, List<Object> items)
            throws IOException, RejectedException {
        if (WireFormat.getTagWireType(tag) == wireType(type)
                || WireFormat.getTagWireType(tag) != WireFormat.WIRETYPE_LENGTH_DELIMITED) {
            items.add(value(type, WireFormat.getTagWireType(tag), in, budget, depth));
            return;
        }
        int outer = in.pushLimit(in.readRawVarint32());
        while (!in.isAtEnd()) {
            items.add(value(type, wireType(type), in, budget, depth));
        }
        in.popLimit(outer);
    }

    private int wireType(String type) {
        return switch (type) {
            case "double", "fixed64", "sfixed64" -> WireFormat.WIRETYPE_FIXED64;
            case "float", "fixed32", "sfixed32" -> WireFormat.WIRETYPE_FIXED32;
            case "int32", "int64", "uint32", "uint64", "sint32", "sint64", "bool" -> WireFormat.WIRETYPE_VARINT;
            default ->
                types.constants(type) != null ? WireFormat.WIRETYPE_VARINT : WireFormat.WIRETYPE_LENGTH_DELIMITED;
        };
    }

    private Object value(String type, int wireType, CodedInputStream in, ValueBudget budget, int depth)
            throws IOException, RejectedException {
        budget.take(depth);
        if (wireType != wireType(type)) {
            if (wireType == WireFormat.WIRETYPE_VARINT && type.startsWith("google.") && types.message(type) == null) {
                // An enum from one of Google's files that the registry does not list.
                return String.valueOf(in.readInt64());
            }
            throw new IOException("a field is not of the type " + type);
        }
        ProtoTypes.Message nested = types.message(type);
        if (nested != null) {
            int outer = in.pushLimit(in.readRawVarint32());
            Object message = message(nested, in, budget, depth + 1);
            in.popLimit(outer);
            return message;
        }
        Map<Integer, String> constants = types.constants(type);
        if (constants != null) {
            int number = in.readEnum();
            return constants.getOrDefault(number, String.valueOf(number));
        }
        return switch (type) {
            case "double" -> in.readDouble();
            case "float" -> Tree.ofFloat(in.readFloat());
            case "int32" -> Tree.Numeral.of(in.readInt32());
            case "int64" -> Tree.Numeral.of(in.readInt64());
            case "uint32" -> Tree.Numeral.of(Integer.toUnsignedLong(in.readUInt32()));
            case "uint64" -> new Tree.Numeral(Long.toUnsignedString(in.readUInt64()));
            case "sint32", "sint64" -> Tree.Numeral.of(in.readSInt64());
            case "fixed32" -> Tree.Numeral.of(Integer.toUnsignedLong(in.readFixed32()));
            case "fixed64" -> new Tree.Numeral(Long.toUnsignedString(in.readFixed64()));
            case "sfixed32" -> Tree.Numeral.of(in.readSFixed32());
            case "sfixed64" -> Tree.Numeral.of(in.readSFixed64());
            case "bool" -> in.readBool();
            case "string" -> in.readString();
            default -> Base64.getEncoder().encodeToString(in.readByteArray());
        };
    }

    private static Object asMap(List<Object> entries) {
        Map<String, Object> map = new LinkedHashMap<>();
        entries.forEach(entry -> map.put(
                String.valueOf(Tree.field(entry, "key")), requireNonNullElse(Tree.field(entry, "value"), Tree.NULL)));
        return map;
    }

    /** A time, a decimal or a wrapped value as that, and any other message as its fields. */
    private static Object wellKnown(String type, Map<String, Object> fields) {
        ToLongFunction<String> whole = name -> Long.parseLong(String.valueOf(fields.get(name)));
        Object value = fields.get("value");
        try {
            return switch (type) {
                case "google.protobuf.Timestamp" ->
                    Instant.ofEpochSecond(whole.applyAsLong("seconds"), whole.applyAsLong("nanos"));
                case "google.protobuf.Duration" ->
                    (double) whole.applyAsLong("seconds") + (double) whole.applyAsLong("nanos") / 1e9;
                case "google.type.Date" ->
                    LocalDate.of((int) whole.applyAsLong("year"), (int) whole.applyAsLong("month"), (int)
                            whole.applyAsLong("day"));
                case "confluent.type.Decimal" ->
                    LogicalTypes.decimal("decimal", fields.get("scale"), requireNonNullElse(value, ""));
                default -> type.startsWith("google.") && fields.size() == 1 && value != null ? value : fields;
            };
        } catch (DateTimeException | ArithmeticException | NumberFormatException outOfRange) {
            return fields;
        }
    }
}
