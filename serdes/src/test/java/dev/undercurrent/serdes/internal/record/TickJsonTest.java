package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TickJsonTest {
    private static final TickInterpreter PLAIN = TickInterpreter.of(InputMapping.DEFAULT);

    private static Tick read(String text) throws RejectedException {
        return PLAIN.interpret(TickJson.read("s", text.getBytes(UTF_8)));
    }

    private static RawTick mapped(Map<String, Object> input, String record) {
        return (RawTick) Decoder.ofFile(InputMapping.of(input), notice -> {})
                .decode(null, record.getBytes(UTF_8), new Delivery("f", Instant.EPOCH))
                .get(0);
    }

    @Test
    void findsMappedAndNestedFieldsAndIgnoresTheRest() throws RejectedException {
        Map<String, Object> input = Map.of(
                "series",
                "/meta/id",
                "time",
                "ts",
                "value",
                List.of("/quote/bid", "/levels/1/px", "absent"),
                "inputs",
                "/levels/0/px",
                "sequence",
                "n");
        String record = """
                {"value": "not this", "meta": {"tags": [{"id": 0}], "id": 17}, "ts": 1709285400000, "n": "5",
                 "quote": {"bid": "1.25"}, "levels": [{"px": 1}, {"px": 2}]}""";
        assertThat(mapped(input, record).series()).isEqualTo("17");
        assertThat(PLAIN.interpret(mapped(input, record)))
                .isEqualTo(Tick.of(1.25, 2, Double.NaN)
                        .drivenBy(1)
                        .at(Instant.parse("2024-03-01T09:30:00Z"))
                        .numbered(5));
    }

    @Test
    void takesBareValuesListsAndNulls() throws RejectedException {
        assertThat(read(" 1.5\n")).isEqualTo(Tick.of(1.5));
        assertThat(read("[1, null, \"3\"]")).isEqualTo(Tick.of(1, Double.NaN, 3));
        assertThat(read("{\"time\": null, \"value\": NaN}")).isEqualTo(Tick.of(Double.NaN));
    }

    static Stream<Arguments> badRecords() {
        return Stream.of(
                Arguments.of("", "unreadable", "empty"),
                Arguments.of("hello", "unreadable", "not JSON"),
                Arguments.of("{\"value\": 1", "unreadable", "not JSON"),
                Arguments.of("1 2", "unreadable", "more after"),
                Arguments.of("{\"price\": 1}", "unreadable", "no field \"value\""),
                Arguments.of("{\"value\": {}}", "invalid", "not a number"),
                Arguments.of("{\"value\": \"high\\n\"}", "invalid", "\"high\\u000a\" is not a number"),
                Arguments.of("{\"value\": 1, \"time\": []}", "unreadable", "not text or a number"),
                Arguments.of("{\"value\": 1, \"sequence\": 1.5}", "unreadable", "whole number"),
                Arguments.of("{\"x\": " + "[".repeat(5000), "limit", "nested"),
                Arguments.of("[" + "1,".repeat(64) + "1]", "limit", "more than 64"),
                Arguments.of(" ".repeat(70_000) + "1", "limit", "larger than 64 KB"));
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("badRecords")
    void saysWhyARecordIsNoTick(String record, String reason, String message) {
        assertThatThrownBy(() -> read(record)).isInstanceOfSatisfying(RejectedException.class, e -> {
            assertThat(e.rejection().reason().label()).isEqualTo(reason);
            assertThat(e.rejection().message()).contains(message);
        });
    }

    @Property(tries = 300, seed = "1")
    void everyTickReadsBackFromTheStandardForm(@ForAll @IntRange(max = 4) int size, @ForAll long seed)
            throws RejectedException {
        SplittableRandom random = new SplittableRandom(seed);
        double[] special = {Double.NaN, Double.NEGATIVE_INFINITY, -0.0, Double.MIN_VALUE};
        Tick tick = Tick.of(random.longs(size)
                        .mapToDouble(bits -> bits % 3 == 0 ? special[random.nextInt(4)] : Double.longBitsToDouble(bits))
                        .toArray())
                .at(Instant.ofEpochSecond(random.nextInt(), random.nextInt(1_000_000_000)))
                .numbered(random.nextLong());
        assertThat(PLAIN.interpret(TickJson.read("s", TickJson.write(tick)))).isEqualTo(tick);
    }

    @Test
    void oneFieldCanBeBothTheTimeAndTheSequenceNumber() throws RejectedException {
        assertThat(PLAIN.interpret(mapped(Map.of("time", "t", "sequence", "t"), "{\"t\": 1709285400, \"value\": 1}")))
                .isEqualTo(Tick.of(1).at(Instant.ofEpochSecond(1709285400)).numbered(1709285400));
    }

    @Property(tries = 3000, seed = "2")
    void aDamagedRecordIsATickOrARejection(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] record =
                "{\"a\": {\"b\": [1, {}]}, \"time\": \"2024-03-01T09:30:00Z\", \"value\": [1.5e3, \"2\"], \"sequence\": 4}"
                        .getBytes(UTF_8);
        for (int damage = random.nextInt(1, 6); damage > 0; damage--) {
            record[random.nextInt(record.length)] =
                    random.nextBoolean() ? (byte) random.nextInt() : record[random.nextInt(record.length)];
        }
        try {
            assertThat(PLAIN.interpret(TickJson.read("s", Arrays.copyOf(record, record.length - random.nextInt(2))))
                            .values()
                            .length)
                    .isLessThan(5);
        } catch (RejectedException e) {
            assertThat(e.rejection().message()).doesNotContainPattern("\\p{Cntrl}");
        }
    }
}
