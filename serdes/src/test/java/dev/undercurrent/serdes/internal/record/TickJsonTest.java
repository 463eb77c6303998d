package dev.undercurrent.serdes.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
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

    private static Tick read(TickJson json, String text) throws RejectedException {
        return PLAIN.interpret(json.read(text.getBytes(UTF_8)));
    }

    @Test
    void findsMappedAndNestedFieldsAndIgnoresTheRest() throws RejectedException {
        TickJson json = new TickJson(InputMapping.from(new Settings(Map.of(
                "series",
                "/meta/id",
                "time",
                "ts",
                "value",
                List.of("/quote/bid", "/levels/1/px", "absent"),
                "inputs",
                "/levels/0/px",
                "sequence",
                "n"))));
        String record = """
                {"value": "not this", "meta": {"tags": [{"id": 0}], "id": 17}, "ts": 1709285400000, "n": "5",
                 "quote": {"bid": "1.25"}, "levels": [{"px": 1}, {"px": 2}]}""";
        assertThat(json.read(record.getBytes(UTF_8)).series()).isEqualTo("17");
        assertThat(read(json, record))
                .isEqualTo(Tick.of(1.25, 2, Double.NaN)
                        .drivenBy(1)
                        .at(Instant.parse("2024-03-01T09:30:00Z"))
                        .numbered(5));
    }

    @Test
    void takesBareValuesListsAndNulls() throws RejectedException {
        assertThat(read(TickJson.STANDARD, " 1.5\n")).isEqualTo(Tick.of(1.5));
        assertThat(read(TickJson.STANDARD, "[1, null, \"3\"]")).isEqualTo(Tick.of(1, Double.NaN, 3));
        assertThat(read(TickJson.STANDARD, "{\"time\": null, \"value\": NaN}")).isEqualTo(Tick.of(Double.NaN));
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
        assertThatThrownBy(() -> read(TickJson.STANDARD, record)).isInstanceOfSatisfying(RejectedException.class, e -> {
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
        assertThat(PLAIN.interpret(TickJson.STANDARD.read(TickJson.write(tick))))
                .isEqualTo(tick);
    }

    /** What reading gives, as something to compare. */
    private static Object outcome(Callable<RawTick> reading) throws Exception {
        try {
            return reading.call();
        } catch (RejectedException e) {
            return e.rejection();
        }
    }

    @Test
    void theQuickReaderAgreesWithTheGeneralOne() throws Exception {
        List<String> names = List.of("time", "value", "value", "sequence", "inputs", "other", "", "val\\u0075e", "é");
        List<String> odd = List.of(
                "-0",
                "-0.0",
                "0",
                "01",
                "1.",
                ".5",
                "-",
                "+1",
                "1e",
                "1E+2",
                "1e999",
                "1e-999",
                "null",
                "true",
                "NaN",
                "9007199254740993",
                "123456789012345678901234567890",
                "[1]",
                "\"\"",
                "\"a\\\"b\"",
                "\"1.5\"",
                "\"a\tb\"",
                "\"\u007f\"");
        byte[] marks = "{}[]\",:.-+eE0 \n\t\\\0".getBytes(UTF_8);
        SplittableRandom random = new SplittableRandom(3);
        int quick = 0;
        for (int trial = 0; trial < 100_000; trial++) {
            StringJoiner fields = new StringJoiner(random.nextBoolean() ? "," : " , ", "{", "}");
            for (int left = random.nextInt(4); left > 0; left--) {
                String value = random.nextInt(3) == 0
                        ? odd.get(random.nextInt(odd.size()))
                        : BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(20))
                                .toString();
                fields.add('"' + names.get(random.nextInt(names.size())) + "\": " + value);
            }
            byte[] record = fields.toString().getBytes(UTF_8);
            if (random.nextInt(3) == 0) {
                record[random.nextInt(record.length)] = marks[random.nextInt(marks.length)];
            }
            quick += FlatJson.read(record, new byte[0][], 0) == null ? 0 : 1;
            assertThat(outcome(() -> TickJson.STANDARD.read(record)))
                    .as(() -> new String(record, UTF_8))
                    .isEqualTo(outcome(() -> TickJson.STANDARD.parse(record)));
        }
        assertThat(quick).isGreaterThan(20_000);
    }

    @Test
    void oneFieldCanBeBothTheTimeAndTheSequenceNumber() throws RejectedException {
        TickJson json = new TickJson(InputMapping.from(new Settings(Map.of("time", "t", "sequence", "t"))));
        assertThat(read(json, "{\"t\": 1709285400, \"value\": 1}"))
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
            assertThat(PLAIN.interpret(TickJson.STANDARD.read(Arrays.copyOf(record, record.length - random.nextInt(2))))
                            .values()
                            .length)
                    .isLessThan(5);
        } catch (RejectedException e) {
            assertThat(e.rejection().message()).doesNotContainPattern("\\p{Cntrl}");
        }
    }
}
