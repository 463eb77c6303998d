package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.DoubleValue;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.registry.StandInRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Records that Avro's and Protobuf's own libraries have written. */
class FramedFormatsTest {
    static final String PLACE =
            "{'type':'record','name':'Place','fields':[{'name':'site','type':{'type':'enum','name':'Site','symbols':['N','S']}}]}"
                    .replace('\'', '"');
    static final String READING = """
            {'type':'record','name':'Reading','fields':[
              {'name':'place','type':'Place'},
              {'name':'labels','type':{'type':'map','values':'string'}},
              {'name':'at','type':{'type':'long','logicalType':'timestamp-micros'}},
              {'name':'price','type':{'type':'bytes','logicalType':'decimal','precision':20,'scale':3}},
              {'name':'celsius','aliases':['temp'],'type':['null','float']},
              {'name':'list','type':{'type':'array','items':'double'}}]}""".replace('\'', '"');
    static final String COMMON =
            "syntax = 'proto3'; package lib; message Place { enum Site { N = 0; S = 1; } Site site = 1; }"
                    .replace('\'', '"');
    static final String PROTO = """
            syntax = "proto3";
            package app;
            import "google/protobuf/timestamp.proto";
            import "lib.proto";
            enum Unused { NONE = 0; }
            message First { double value = 1; }
            message Outer {
              message Reading {
                lib.Place place = 1;
                map<string, string> labels = 2;
                google.protobuf.Timestamp at = 3;
                double zero = 4;
                optional sint64 maybe = 5;
                repeated float list = 6;
              }
            }""";

    private static StandInRegistry server;
    private static Registry registry;

    static StandInRegistry newServer() {
        StandInRegistry made = new StandInRegistry();
        made.add(1, "AVRO", PLACE);
        made.add(2, "AVRO", READING, 1);
        made.add(3, "PROTOBUF", COMMON);
        made.add(4, "PROTOBUF", PROTO, 3);
        made.add(
                5,
                "JSON",
                "{'properties':{'value':{'title':'org.apache.kafka.connect.data.Decimal','connect.parameters':{'scale':'1'}}}}"
                        .replace('\'', '"'));
        return made;
    }

    @BeforeAll
    static void start() {
        server = newServer();
        registry = server.client("patience: 0");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    static byte[] avro(long micros, long unscaled, Float celsius, double item) throws IOException {
        Schema.Parser parser = new Schema.Parser();
        Schema place = parser.parse(PLACE);
        Schema schema = parser.parse(READING);
        GenericRecord record = new GenericRecordBuilder(schema)
                .set(
                        "place",
                        new GenericRecordBuilder(place)
                                .set(
                                        "site",
                                        new GenericData.EnumSymbol(
                                                place.getField("site").schema(), "S"))
                                .build())
                .set("labels", Map.of("k", "é"))
                .set("at", micros)
                .set("price", ByteBuffer.wrap(BigInteger.valueOf(unscaled).toByteArray()))
                .set("celsius", celsius)
                .set("list", List.of(item))
                .build();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        // This encoder writes the size of each block, which the plain one leaves out.
        Encoder out = micros % 2 == 0
                ? EncoderFactory.get().blockingBinaryEncoder(bytes, null)
                : EncoderFactory.get().binaryEncoder(bytes, null);
        new GenericDatumWriter<GenericRecord>(schema).write(record, out);
        out.flush();
        return StandInRegistry.framed(2, bytes.toByteArray());
    }

    @Test
    void avroReadsBackWithItsReferenceLogicalTypesAndAlias() throws IOException {
        Decoding decoding = new Decoding(
                "format: avro, series: /place/site, tags: labels, time: at, value: [price, temp, list]", registry);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 300; trial++) {
            long micros = random.nextLong(-1L << 50, 1L << 52);
            long unscaled = random.nextLong() >> random.nextInt(64);
            int tenths = random.nextInt(-999, 999);
            double item = random.nextGaussian();
            double[] expected = {
                BigDecimal.valueOf(unscaled, 3).doubleValue(), trial % 3 == 0 ? Double.NaN : tenths / 10.0, item
            };
            assertThat(decoding.of(null, avro(micros, unscaled, trial % 3 == 0 ? null : tenths / 10f, item)))
                    .containsExactly("S{k=é} " + Arrays.toString(expected) + " "
                            + Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
        }
    }

    static byte[] protobuf(Instant at, double zero, Long maybe, float item, boolean packed) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        // The second message of the file, and the first in that, as zigzag numbers after their count.
        bytes.writeBytes(new byte[] {4, 2, 0});
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        out.writeByteArray(1, new byte[0]);
        out.writeByteArray(2, new byte[] {10, 1, 'k', 18, 1, 'v'});
        out.writeMessage(
                3,
                com.google.protobuf.Timestamp.newBuilder()
                        .setSeconds(at.getEpochSecond())
                        .setNanos(at.getNano())
                        .build());
        if (zero != 0) {
            out.writeDouble(4, zero);
        }
        if (maybe != null) {
            out.writeSInt64(5, maybe);
        }
        if (packed) {
            out.writeByteArray(
                    6,
                    ByteBuffer.allocate(4)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .putFloat(item)
                            .array());
        } else {
            out.writeFloat(6, item);
        }
        out.writeString(99, "a field of a later schema");
        out.flush();
        return StandInRegistry.framed(4, bytes.toByteArray());
    }

    @Test
    void protobufReadsBackWithAbsentZerosAndAbsentOptionals() throws IOException {
        Decoding decoding = new Decoding(
                "format: protobuf, series: /place/site, tags: labels, time: at, value: [zero, maybe, list]", registry);
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < 300; trial++) {
            Instant at = Instant.ofEpochSecond(random.nextInt(), random.nextInt(1_000_000_000));
            double zero = random.nextBoolean() ? 0 : random.nextGaussian();
            Long maybe = random.nextBoolean() ? null : random.nextLong() >> random.nextInt(64);
            int tenths = random.nextInt(999);
            assertThat(decoding.of(null, protobuf(at, zero, maybe, tenths / 10f, random.nextBoolean())))
                    .containsExactly("N{k=v} "
                            + Arrays.toString(
                                    new double[] {zero, maybe == null ? Double.NaN : (double) maybe, tenths / 10.0})
                            + " " + at);
        }
    }

    @Test
    void theFirstMessageMayHaveAShortIndexOrNone() {
        byte[] message = DoubleValue.of(2.5).toByteArray();
        Decoding decoding = new Decoding("format: protobuf", registry);
        byte[] key = "k".getBytes(UTF_8);
        assertThat(decoding.of(key, StandInRegistry.framed(4, message))).containsExactly("k [2.5]");
        assertThat(decoding.of(
                        key,
                        StandInRegistry.framed(
                                4,
                                ByteBuffer.allocate(1 + message.length)
                                        .put(1, message)
                                        .array())))
                .containsExactly("k [2.5]");
        assertThat(decoding.of(key, StandInRegistry.framed(4, new byte[1]))).containsExactly("k [0.0]");
    }

    @Test
    void jsonSchemaNeedsTheRegistryOnlyForDecimals() {
        byte[] key = "k".getBytes(UTF_8);
        assertThat(new Decoding("format: json-schema")
                        .of(key, StandInRegistry.framed(5, "{\"value\":1}".getBytes(UTF_8))))
                .containsExactly("k [1.0]");
        assertThat(new Decoding("format: json-schema", registry)
                        .of(key, StandInRegistry.framed(5, "{\"value\":\"GQ==\"}".getBytes(UTF_8))))
                .containsExactly("k [2.5]");
    }

    @Test
    void whatCannotBeReadIsARejectionThatSaysWhy() {
        server.add(6, "AVRO", "{\"type\":\"array\",\"items\":\"null\"}");
        server.add(
                7, "AVRO", "{\"type\":\"record\",\"name\":\"Loop\",\"fields\":[{\"name\":\"a\",\"type\":\"Loop\"}]}");
        server.add(8, "AVRO", "{\"type\":\"Nowhere\"}");
        Decoding decoding = new Decoding("format: avro", registry);
        byte[] huge = {-2, -1, -1, -1, 7};
        Map.of(
                        2,
                        "does not fit",
                        4,
                        "set input.format to protobuf",
                        6,
                        "1000000 values",
                        7,
                        "nested",
                        8,
                        "cannot be read",
                        9,
                        "is unknown")
                .forEach((id, why) -> assertThat(decoding.of(new byte[] {'k'}, StandInRegistry.framed(id, huge)))
                        .singleElement()
                        .asString()
                        .contains(why));
    }

    private static final byte[] KEY = {'k'};

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Stream.of(parts).forEach(bytes::writeBytes);
        return bytes.toByteArray();
    }

    private static byte[] eight(long id) {
        return ByteBuffer.allocate(Long.BYTES).putLong(id).array();
    }

    private static byte[] guid(int id) {
        UUID guid = StandInRegistry.guid(id);
        return join(new byte[] {1}, eight(guid.getMostSignificantBits()), eight(guid.getLeastSignificantBits()));
    }

    @Test
    void aSchemaIsFoundByItsGuidAndByEachOfApicuriosIds() throws IOException {
        byte[] framed = avro(2, 3500, 4f, 5);
        byte[] content = Arrays.copyOfRange(framed, Frame.HEADER_BYTES, framed.length);
        byte[] global = eight(2L + StandInRegistry.GLOBAL_OFFSET);
        Decoding decoding = new Decoding("format: avro, value: price", registry);
        assertThat(List.of(
                        decoding.of(KEY, content, Map.of("__value_schema_id", guid(2))),
                        decoding.of(KEY, content, Map.of("__value_schema_id", Frame.header(2))),
                        decoding.of(KEY, join(guid(2), content)),
                        decoding.of(KEY, content, Map.of("apicurio.value.globalId", global)),
                        decoding.of(KEY, content, Map.of("apicurio.value.contentId", eight(2))),
                        decoding.of(KEY, join(new byte[1], global, content)),
                        new Decoding("format: avro, value: price", server.client("apicurio.registry.use-id: contentId"))
                                .of(KEY, join(new byte[1], eight(2), content))))
                .containsOnly(List.of("k [3.5]"));
    }

    @Test
    void aProtobufMessagesTypeIsFoundWhereEachSerialiserPutsIt() {
        server.add(
                20, "PROTOBUF", "syntax = \"proto3\"; message A { double other = 1; } message B { double value = 1; }");
        byte[] message = DoubleValue.of(2.5).toByteArray();
        Decoding decoding = new Decoding("format: protobuf", registry);
        assertThat(List.of(
                        decoding.of(KEY, message, Map.of("__value_schema_id", join(guid(20), new byte[] {2, 2}))),
                        decoding.of(
                                KEY,
                                message,
                                Map.of("apicurio.value.contentId", eight(20), "apicurio.protobuf.type", new byte[] {'B'
                                })),
                        decoding.of(KEY, StandInRegistry.framed(20, join(new byte[] {3, 10, 1, 'B'}, message)))))
                .containsOnly(List.of("k [2.5]"));
    }

    @Test
    void gluesFramingIsNamed() {
        byte[] record = join(new byte[] {3, 0}, eight(1), eight(2), new byte[] {4});
        for (String format : List.of("avro", "json")) {
            assertThat(new Decoding("format: " + format, registry).of(KEY, record))
                    .singleElement()
                    .asString()
                    .contains("AWS Glue", "not supported");
        }
    }

    @Test
    void eachReferenceOfAnAvroSchemaKeepsItsOwnVersionOfAType() {
        String record = "{'type':'record','name':'%s','fields':[%s]}".replace('\'', '"');
        String field = "{'name':'%s','type':'%s'}".replace('\'', '"');
        server.add(30, "AVRO", record.formatted("Unit", field.formatted("a", "int")));
        server.add(
                31, "AVRO", record.formatted("Unit", field.formatted("a", "int") + "," + field.formatted("b", "int")));
        server.add(32, "AVRO", record.formatted("Old", field.formatted("unit", "Unit")), 30);
        server.add(
                33,
                "AVRO",
                record.formatted("Top", field.formatted("old", "Old") + "," + field.formatted("unit", "Unit")),
                32,
                31);
        assertThat(new Decoding("format: avro, value: [/old/unit/a, /unit/a, /unit/b]", registry)
                        .of(KEY, StandInRegistry.framed(33, new byte[] {2, 4, 6})))
                .containsExactly("k [1.0, 2.0, 3.0]");
    }

    @Test
    void theTypesThatARegistryHasBuiltInAreReadAndAnyOtherThatItLacksIsBlamed() throws IOException {
        server.add(40, "PROTOBUF", """
      syntax = "proto3"; import "google/type/latlng.proto"; import "google/type/money.proto"; import "google/protobuf/struct.proto"; import "lost.proto";
      message Trip { google.type.LatLng at = 1; google.type.Money fare = 2; google.protobuf.Struct extra = 3; lost.Thing thing = 4; }""");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        out.writeMessage(
                1,
                com.google.type.LatLng.newBuilder()
                        .setLatitude(52.5)
                        .setLongitude(13.4)
                        .build());
        out.writeMessage(
                2,
                com.google.type.Money.newBuilder()
                        .setUnits(7)
                        .setNanos(250_000_000)
                        .build());
        out.writeMessage(
                3,
                com.google.protobuf.Struct.newBuilder()
                        .putFields(
                                "speed",
                                com.google.protobuf.Value.newBuilder()
                                        .setNumberValue(3)
                                        .build())
                        .build());
        out.flush();
        byte[] record = StandInRegistry.framed(40, join(new byte[1], bytes.toByteArray()));
        assertThat(new Decoding("format: protobuf, value: [/at/latitude, /at/longitude, fare, /extra/speed]", registry)
                        .of(KEY, record))
                .containsExactly("k [52.5, 13.4, 7.25, 3.0]");
        assertThat(new Decoding("format: protobuf, value: /thing/size", registry).of(KEY, record))
                .singleElement()
                .asString()
                .contains("the schema with the id 40", "lack lost.Thing");
    }
}
