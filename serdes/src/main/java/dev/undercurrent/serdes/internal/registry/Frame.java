package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A record's key or value, with what names its schema. That stands in a header or before the content:
 *
 * <pre>
 * Confluent    0, an id in 4 bytes; or 1, a GUID in 16 bytes; either also as the header __value_schema_id
 * Apicurio     0, an id in 8 bytes; or 8 bytes in the header apicurio.value.globalId or apicurio.value.contentId
 * </pre>
 *
 * @param positions the place of a Protobuf message's type in its file, where Confluent's header gives that
 * @param typeName the name of that type, where Apicurio's header gives it
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
public record Frame(SchemaId id, byte[] content, byte[] positions, Optional<String> typeName) {
    /** The two parts of a record, with the headers that go with each. */
    public enum Part {
        KEY("key", "apicurio.protobuf.type.key"),
        VALUE("value", "apicurio.protobuf.type");

        private final String subjectEnding;
        private final String idHeader;
        private final String globalIdHeader;
        private final String contentIdHeader;
        private final String typeHeader;

        Part(String word, String typeHeader) {
            subjectEnding = "-" + word;
            idHeader = "__" + word + "_schema_id";
            globalIdHeader = "apicurio." + word + ".globalId";
            contentIdHeader = "apicurio." + word + ".contentId";
            this.typeHeader = typeHeader;
        }
    }

    /** The length of what {@link #header} gives. */
    public static final int HEADER_BYTES = 1 + Integer.BYTES;

    /** Why a record that {@link #isGlue} cannot be read. */
    public static final String GLUE =
            "the record has the framing of AWS Glue's schema registry, which is not supported";

    private static final byte BEFORE_ID = 0;
    private static final byte BEFORE_GUID = 1;
    private static final byte GLUE_VERSION = 3;
    private static final byte GLUE_ZLIB = 5;
    private static final int GUID_BYTES = 16;
    private static final byte[] NONE = {};

    /** The frame of a record in a topic, if it has one. {@code headers} gives the value of a header, or null. */
    public static Optional<Frame> of(
            byte[] bytes, Part part, String topic, Function<String, byte @Nullable []> headers) {
        String subject = topic + part.subjectEnding;
        byte[] confluent = headers.apply(part.idHeader);
        if (confluent != null) {
            return inBytes(confluent, subject)
                    .map(header -> new Frame(header.id, bytes, header.content, Optional.empty()));
        }
        Optional<String> typeName =
                Optional.ofNullable(headers.apply(part.typeHeader)).map(name -> new String(name, UTF_8));
        return apicurioId(SchemaId.Kind.GLOBAL_ID, headers.apply(part.globalIdHeader))
                .or(() -> apicurioId(SchemaId.Kind.CONTENT_ID, headers.apply(part.contentIdHeader)))
                .map(id -> new Frame(id, bytes, NONE, typeName))
                .or(() -> inBytes(bytes, subject));
    }

    private static Optional<SchemaId> apicurioId(SchemaId.Kind kind, byte @Nullable [] header) {
        return header != null && header.length == Long.BYTES
                ? Optional.of(new SchemaId(kind, ByteBuffer.wrap(header).getLong(), ""))
                : Optional.empty();
    }

    /** The frame that some bytes start with, if they do. */
    public static Optional<Frame> inBytes(byte[] bytes, String subject) {
        if (bytes.length < HEADER_BYTES) {
            return Optional.empty();
        }
        ByteBuffer in = ByteBuffer.wrap(bytes, 1, bytes.length - 1);
        SchemaId id;
        if (bytes[0] == BEFORE_GUID && in.remaining() >= GUID_BYTES) {
            id = new SchemaId(SchemaId.Kind.GUID, 0, new UUID(in.getLong(), in.getLong()).toString());
        } else if (bytes[0] != BEFORE_ID) {
            return Optional.empty();
        } else if (in.getInt(1) == 0 && in.remaining() >= Long.BYTES) {
            // No registry gives out the id 0, so these zeros start a longer one.
            id = new SchemaId(SchemaId.Kind.LONG_ID, in.getLong(), "");
        } else {
            id = new SchemaId(SchemaId.Kind.ID, in.getInt(), subject);
        }
        return Optional.of(
                new Frame(id, Arrays.copyOfRange(bytes, in.position(), bytes.length), NONE, Optional.empty()));
    }

    /** Whether the bytes start as AWS Glue's do: with its version, a byte for the compression, and a schema's UUID. */
    public static boolean isGlue(byte[] bytes) {
        return bytes.length >= 2 + GUID_BYTES && bytes[0] == GLUE_VERSION && (bytes[1] == 0 || bytes[1] == GLUE_ZLIB);
    }

    /** What Confluent's serialisers write before the content. */
    public static byte[] header(int id) {
        return ByteBuffer.allocate(HEADER_BYTES).put(BEFORE_ID).putInt(id).array();
    }
}
