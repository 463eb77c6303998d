package dev.undercurrent.serdes.internal.format.otlp;

import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.protobuf.ProtoTypes;
import dev.undercurrent.serdes.internal.format.protobuf.ProtobufFormat;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads OTLP's Protobuf into the tree that its JSON gives. The definitions are those in OpenTelemetry's own jar. */
public final class OtlpProtobuf {
    /** A request starts with the tag of its first field. */
    private static final byte FIRST_TAG = 0x0A;

    /** The tag of a resource's scopes. Text that starts with a blank line has no such control character. */
    private static final byte SECOND_TAG = 0x12;

    /** Holds the schema, so that Protobuf's libraries are loaded only when a record needs them. */
    private static final class Schema {
        static final ProtoTypes TYPES = ProtoTypes.ofResource("opentelemetry/proto/metrics/v1/metrics.proto");

        /** It has the same fields as the Collector's {@code ExportMetricsServiceRequest}. */
        static final String REQUEST = "opentelemetry.proto.metrics.v1.MetricsData";
    }

    private OtlpProtobuf() {}

    static boolean mayStart(byte[] bytes) {
        return bytes.length > 0 && bytes[0] == FIRST_TAG;
    }

    /** Whether the bytes look like a request: a resource, whose length fits, with scopes in it. It needs none of Protobuf's libraries. */
    public static boolean is(byte[] bytes) {
        if (!mayStart(bytes)) {
            return false;
        }
        // A length has seven bits in each byte, the lowest first, and the highest bit of a byte says that another
        // follows.
        int start = 1;
        long length = 0;
        for (boolean more = true; more && start < Math.min(bytes.length, Integer.BYTES + 1); start++) {
            length |= (long) (bytes[start] & 0x7F) << (7 * (start - 1));
            more = bytes[start] < 0;
        }
        long end = start + length;
        boolean fits = end < bytes.length
                ? bytes[(int) end] == FIRST_TAG
                : end == bytes.length || bytes.length > RecordLimits.MAX_BATCH_BYTES;
        return fits
                && length > 0
                && (bytes[start] == FIRST_TAG || bytes[start] == SECOND_TAG)
                && IntStream.range(start, (int) Math.min(end, bytes.length)).anyMatch(at -> bytes[at] == SECOND_TAG);
    }

    static Object tree(byte[] bytes) throws RejectedException {
        try {
            return new ProtobufFormat(Schema.TYPES).read(Schema.REQUEST, bytes);
        } catch (IOException e) {
            throw RejectedException.unreadable(
                    "the record is not OTLP metrics, in JSON or in Protobuf, or it is cut short. Logs and traces are not read");
        }
    }

    /** An attribute's value as text. One from Protobuf reads as the Collector writes it in JSON, so a series has one name in both. */
    static String attribute(Object value) {
        return Tree.text(asInJson(value));
    }

    private static Object asInJson(Object value) {
        if (value instanceof Double number && Double.isFinite(number)) {
            return new Tree.Numeral(
                    new BigDecimal(Numbers.format(number)).stripTrailingZeros().toPlainString());
        }
        if (value instanceof List<?> list) {
            return list.stream().map(OtlpProtobuf::asInJson).toList();
        }
        if (value instanceof Map<?, ?> object) {
            Map<Object, Object> fields = new LinkedHashMap<>();
            object.forEach(
                    (name, field) -> fields.put(name, name.equals("intValue") ? Tree.text(field) : asInJson(field)));
            return fields;
        }
        return value;
    }
}
