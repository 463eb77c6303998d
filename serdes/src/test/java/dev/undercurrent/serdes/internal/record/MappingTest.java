package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.serdes.internal.registry.StandInRegistry;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.json.JsonConverter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** How the fields that {@code input} names make ticks of a record. */
class MappingTest {
    @Test
    void eachNumericFieldIsASeriesWithItsTagsInOrder() {
        assertThat(
                        new Decoding("series: name, tags: [tags], fields: ['/fields/*'], time: ts")
                                .of(
                                        null,
                                        "{'name':'cpu','ts':1700000000,'tags':{'host':'a','cpu':'0'},'fields':{'idle':91,'note':'up','ok':true,'user':'2.5','gone':null}}"))
                .containsExactly(
                        "cpu.idle{cpu=0,host=a} [91.0] 2023-11-14T22:13:20Z",
                        "cpu.user{cpu=0,host=a} [2.5] 2023-11-14T22:13:20Z",
                        "cpu.gone{cpu=0,host=a} [NaN] 2023-11-14T22:13:20Z");
    }

    @Test
    void aWildcardPassesOverTheOtherPartsAndANamedFieldIsTakenWhateverItHolds() {
        String record = "{'id':7,'time':1,'rack':2,'a':1,'b':'high','gps':{'a':3}}";
        assertThat(new Decoding("series: id, tags: rack, fields: '*'").of(null, record))
                .containsExactly(
                        "7.a{rack=2} [1.0] 1970-01-01T00:00:01Z", "7.gps.a{rack=2} [3.0] 1970-01-01T00:00:01Z");
        assertThat(new Decoding("fields: [a, /gps/a, b, absent], time: none").of(null, record))
                .containsExactly("a [1.0]", "gps.a [3.0]", "invalid: the value \"high\" is not a number");
    }

    @Test
    void aFieldIsSoughtInTheElementThenInTheRecordThenInKeyAndTopic() {
        assertThat(
                        new Decoding(
                                        "each: [sites, readings], series: [$topic, $key, site], value: v, where: {ok: 'y*'}")
                                .of(
                                        "k",
                                        "{'ok':'yes','v':9,'sites':[{'site':'n','readings':[{'v':1},{'v':2,'ok':'no'},{'site':'s'}]}]}"))
                .containsExactly("topic.k.n [1.0]", "skipped", "topic.k.s [9.0]");
        assertThat(new Decoding("each: points, time: /0, value: /1").of("k", "{'points':[[1,5],[2,6]]}"))
                .containsExactly("k [5.0] 1970-01-01T00:00:01Z", "k [6.0] 1970-01-01T00:00:02Z");
        assertThat(new Decoding("each: points").of("k", "{'value':1}"))
                .singleElement()
                .asString()
                .contains("no list \"points\"");
    }

    @Test
    void whereSkipsWhatLacksItsFieldAndTheTombstonesOfAChangeFeed() {
        Decoding decoding = new Decoding("where: {op: [c, r]}, value: /after/v");
        assertThat(decoding.of("k", "{'op':'r','after':{'v':1}}")).containsExactly("k [1.0]");
        assertThat(decoding.of("k", "{'op':'d','after':null}")).containsExactly("skipped");
        assertThat(decoding.of("k", "{}")).containsExactly("skipped");
        assertThat(decoding.of(new byte[1], null)).containsExactly("skipped");
    }

    @Property(tries = 2000, seed = "1")
    void aNameGivesItsTagsBackSoDifferentTagsNeverShareOne(@ForAll long seed) throws RejectedException {
        SplittableRandom random = new SplittableRandom(seed);
        Supplier<String> text = () -> random.ints(random.nextInt(4), 0, 8)
                .mapToObj(i -> "a\\{},= é".substring(i, i + 1))
                .collect(joining());
        SortedMap<String, String> tags = new TreeMap<>();
        IntStream.range(0, random.nextInt(4)).forEach(i -> tags.put(text.get(), text.get()));
        assertThat(TaggedNames.tags(SeriesNames.compose("s" + text.get(), text.get(), SeriesNames.ending(tags))))
                .isEqualTo(tags);
    }

    @Test
    void tagsOfOneNameFromTwoObjectsAreBothKept() {
        assertThat(new Decoding("tags: [a, b]").of("k", "{'a':{'id':1},'b':{'id':2},'value':1}"))
                .containsExactly("k{b.id=2,id=1} [1.0]");
    }

    @Test
    void unusedTagsAndAMisspeltFieldAreReported() {
        Decoding decoding = new Decoding("series: name, value: /fields/idle, time: tme");
        IntStream.range(0, 10).forEach(i -> decoding.of(null, "{'name':'cpu','tags':{'cpu':'0'},'fields':{'idle':1}}"));
        assertThat(decoding.notices)
                .satisfiesExactly(
                        notice -> assertThat(notice).contains("set input.tags to [tags]"),
                        notice -> assertThat(notice).contains("\"tme\""));
    }

    /** Kafka Connect's own converter writes the envelope. */
    @Test
    void connectsEnvelopeIsSeenThroughUnlessTheConfigurationReachesIntoIt() {
        Schema schema = SchemaBuilder.struct()
                .field("at", Timestamp.SCHEMA)
                .field("price", Decimal.schema(2))
                .field("n", Schema.INT32_SCHEMA)
                .build();
        Struct row = new Struct(schema)
                .put("at", Date.from(Instant.ofEpochMilli(1500)))
                .put("price", new BigDecimal("-12.34"))
                .put("n", 5);
        try (JsonConverter converter = new JsonConverter()) {
            converter.configure(Map.of(), false);
            byte[] value = converter.fromConnectData("t", schema, row);
            byte[] key = converter.fromConnectData("t", Schema.STRING_SCHEMA, "m7");
            assertThat(new Decoding("time: at, value: price").of(key, value))
                    .containsExactly("m7 [-12.34] 1970-01-01T00:00:01.500Z");
            assertThat(new Decoding("time: /payload/at, timeFormat: epoch-seconds, value: /payload/n").of(key, value))
                    .containsExactly(new String(key, UTF_8) + " [5.0] 1970-01-01T00:25:00Z");
        }
    }

    @Test
    void kafkasOwnSerialisersAreReadForValuesAndKeys() {
        byte[] key = Serdes.Long().serializer().serialize("t", 9_007_199_254_740_993L);
        assertThat(new Decoding("format: double, keyFormat: long")
                        .of(key, Serdes.Double().serializer().serialize("t", 21.3)))
                .containsExactly("9007199254740993 [21.3]");
        assertThat(new Decoding("format: float, keyFormat: int")
                        .of(
                                Serdes.Integer().serializer().serialize("t", -4),
                                Serdes.Float().serializer().serialize("t", 21.3f)))
                .containsExactly("-4 [21.3]");
    }

    static Stream<Arguments> mistakenFormats() {
        return Stream.of(
                Arguments.of("json", "cpu idle=1 5".getBytes(UTF_8), "influx"),
                Arguments.of("json", "[{\"n\":\"a\",\"v\":1},{\"n\":\"b\",\"v\":1}]".getBytes(UTF_8), "senml"),
                Arguments.of("json", "{\"resourceMetrics\":[]}".getBytes(UTF_8), "otlp"),
                Arguments.of("json", ByteBuffer.allocate(8).putDouble(21.3).array(), "double"),
                Arguments.of("json", ByteBuffer.allocate(4).putInt(53).array(), "int"),
                Arguments.of("json", StandInRegistry.framed(1, new byte[] {2, 4}), "avro or protobuf"),
                Arguments.of("json", StandInRegistry.framed(1, "{\"value\":1}".getBytes(UTF_8)), "json-schema"),
                Arguments.of("double", "21.53125".getBytes(UTF_8), "json"),
                Arguments.of("double", ByteBuffer.allocate(8).putLong(21).array(), "long"),
                Arguments.of("influx", "{\"value\": 1}".getBytes(UTF_8), "json"));
    }

    @ParameterizedTest(name = "{2} as {0}")
    @MethodSource("mistakenFormats")
    void bytesInAnotherFormatAreOneRejectionThatNamesIt(String format, byte[] value, String right) {
        assertThat(new Decoding("format: " + format).of("k".getBytes(UTF_8), value))
                .singleElement()
                .asString()
                .contains("set input.format to " + right);
    }

    private static String many(int count, IntFunction<String> item) {
        return IntStream.range(0, count).mapToObj(item).collect(joining(","));
    }

    @Test
    void aRecordWithinTheLimitsIsReadAndOneBeyondThemIsOneRejection() {
        Decoding batches = new Decoding("each: all, tags: [t]");
        assertThat(batches.of("k", "{'all':[" + many(50_000, i -> "1") + "]}")).hasSize(50_000);
        assertThat(batches.of(
                        "k",
                        "{'all':[1],'t':{" + many(128, i -> "'example.org/label" + i + "':'" + "v".repeat(30) + "'")
                                + "}}"))
                .singleElement()
                .asString()
                .endsWith("[1.0]");
        Map.of(
                        "{'all':[" + many(50_001, i -> "1") + "]}",
                        "50000 ticks",
                        "{'all':[1],'t':{" + many(129, i -> "'" + i + "':1") + "}}",
                        "128 tags",
                        "{'all':[1],'t':'" + "x".repeat(9000) + "'}",
                        "8192 bytes",
                        "{'all':[" + many(5000, i -> "1") + "],'t':'" + "x".repeat(8000) + "'}",
                        "32 MB",
                        "{'x':[" + many(1_000_000, i -> "1") + "]}",
                        "1000000 values",
                        " ".repeat(9 << 20),
                        "8 MB")
                .forEach((record, limit) -> assertThat(batches.of("k", record))
                        .singleElement()
                        .asString()
                        .startsWith("limit")
                        .contains(limit));
    }
}
