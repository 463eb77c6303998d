package dev.undercurrent.serdes.internal.format.protobuf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.undercurrent.serdes.internal.format.LogicalTypes;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.ValueBudget;
import dev.undercurrent.serdes.internal.format.framed.FramedFormat;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.RegisteredSchema;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Protobuf's wire format under one schema. Fields that the schema lacks are passed over. */
public record ProtobufFormat(ProtoTypes types) implements FramedFormat.Reader {
    /** A message's first byte is a tag, which is at least this. A lower one starts the positions of the message's type. */
    private static final int LOWEST_TAG = 8;

    private static final byte TEXT_TAG = 0x0A;
    private static final int NAME_START = 3;

    /** It throws if one of the {@code named} fields has a type that the registry has not given, as its value could not be found. */
    public static ProtobufFormat of(RegisteredSchema schema, Set<String> named) {
        ProtoTypes types = new ProtoTypes(
                schema.withReferences().stream().map(RegisteredSchema::text).toList(), false);
        types.firstUnknown(named).ifPresent(field -> {
            throw new IllegalArgumentException("its imports lack " + field.type() + ", the type of " + field.name());
        });
        return new ProtobufFormat(types);
    }

    /** Reads a message of a type that is given by its full name. */
    public Object read(String type, byte[] content) throws IOException, RejectedException {
        return message(
                requireNonNull(types.message(type)), CodedInputStream.newInstance(content), new ValueBudget(), 1);
    }

    @Override
    public Object read(Frame frame) throws IOException, RejectedException {
        CodedInputStream in = CodedInputStream.newInstance(frame.content());
        return message(typeOf(frame, in), in, new ValueBudget(), 1);
    }

    /** The type of the record's message. It reads whatever says so from the start of the content. */
    private ProtoTypes.Message typeOf(Frame frame, CodedInputStream in) throws IOException {
        byte[] content = frame.content();
        // Apicurio starts with a message that holds the type's name: its length, the tag of a text, and the text's
        // length.
        if (content.length > NAME_START
                && content[1] == TEXT_TAG
                && content[0] == content[2] + 2
                && content[2] > 0
                && content.length > content[0]) {
            ProtoTypes.Message named = types.topLevel(new String(content, NAME_START, content[2], UTF_8));
            if (named != null) {
                in.skipRawBytes(content[0] + 1);
                return named;
            }
        }
        if (frame.typeName().isPresent()) {
            return Optional.ofNullable(types.topLevel(frame.typeName().get()))
                    .orElseThrow(() -> new IOException("there is no such message"));
        }
        List<Integer> positions = new ArrayList<>();
        // Some clients leave the positions out, and mean the file's first message.
        boolean inContent = content.length > 0 && Byte.toUnsignedInt(content[0]) < LOWEST_TAG;
        if (frame.positions().length > 0 || inContent) {
            CodedInputStream from = frame.positions().length > 0 ? CodedInputStream.newInstance(frame.positions()) : in;
            for (int left = from.readSInt32(); left > 0; left--) {
                positions.add(from.readSInt32());
            }
        }
        return types.at(positions.isEmpty() ? List.of(0) : positions);
    }

    private Object message(ProtoTypes.Message type, CodedInputStream in, ValueBudget budget, int depth)
            throws IOException, RejectedException {
        Map<String, Object> fields = new LinkedHashMap<>();
        Map<String, List<Object>> lists = new HashMap<>();
        for (ProtoTypes.Field field : type.fields().values()) {
            if (field.repeated() || field.absent() != null) {
                budget.take(depth);
            }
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
            if (wireType == WireFormat.WIRETYPE_VARINT && !types.knows(type)) {
                // It is an enum from a file that the registry does not list.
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
                case "google.type.Money" ->
                    new Tree.Numeral(BigDecimal.valueOf(whole.applyAsLong("units"))
                            .add(BigDecimal.valueOf(whole.applyAsLong("nanos"), 9))
                            .toPlainString());
                case "google.type.TimeOfDay" ->
                    LocalTime.of(
                                    (int) whole.applyAsLong("hours"),
                                    (int) whole.applyAsLong("minutes"),
                                    (int) whole.applyAsLong("seconds"),
                                    (int) whole.applyAsLong("nanos"))
                            .toString();
                case "google.protobuf.Struct", "google.protobuf.ListValue", "google.protobuf.Value" ->
                    fields.isEmpty() || fields.containsKey("null_value")
                            ? Tree.NULL
                            : fields.values().iterator().next();
                default -> type.startsWith("google.") && fields.size() == 1 && value != null ? value : fields;
            };
        } catch (DateTimeException | ArithmeticException | NumberFormatException outOfRange) {
            return fields;
        }
    }
}
