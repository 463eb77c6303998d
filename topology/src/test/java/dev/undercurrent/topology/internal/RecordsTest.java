package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

/** Every record ends as one estimate or one rejection. */
class RecordsTest {
    private static final String RULES =
            "series: [{match: 's*', transform: log, model: {type: local-level, processSd: 1, noiseSd: 1}, filter: {particles: 50}}]\n";

    @Test
    void publishesWhatTheSeriesAloneGives() {
        Series alone = Harness.alone("s", RULES);
        List<String> expected = new ArrayList<>();
        try (Harness harness = new Harness(RULES)) {
            for (int step = 0; step < 30; step++) {
                alone.accept(
                        Tick.of(1 + step).at(Instant.ofEpochSecond(1_700_000_000 + step)),
                        estimate -> expected.add(new String(EstimateJson.write(estimate), UTF_8)));
                harness.send("s", Harness.tick(step, 1 + step));
            }
            assertThat(harness.estimates()).hasSize(30).isEqualTo(expected);
        }
    }

    @Test
    void aRejectionKeepsTheKeyTheBytesAndTheHeadersAndSaysWhyAndWhere() {
        String[][] records = {
            {"s", Harness.tick(5, 1), null},
            {null, "1", "unreadable"},
            {"s", null, "unreadable"},
            {"s", "{oops", "unreadable"},
            {"other", "1", "unmatched"},
            {"s", Harness.tick(6, 0), "invalid"},
            {"s", Harness.tick(4, 1), "late"},
            {"s", Harness.tick(900_000_000, 1), "future"},
            {"s".repeat(300), "1", "limit"},
            {"s", Harness.tick(6, 1), null}
        };
        try (Harness harness = new Harness(RULES)) {
            for (int offset = 0; offset < records.length; offset++) {
                String[] record = records[offset];
                harness.send(record[0], record[1], TickHeaders.header("trace", "kept"));
                assertThat(harness.estimates()).hasSize(record[2] == null ? 1 : 0);
                if (record[2] != null) {
                    TestRecord<byte[], byte[]> rejection = harness.rejections().get(0);
                    assertThat(rejection.key()).isEqualTo(record[0] == null ? null : record[0].getBytes(UTF_8));
                    assertThat(rejection.value()).isEqualTo(record[1] == null ? null : record[1].getBytes(UTF_8));
                    assertThat(Stream.of(TickHeaders.REASON, TickHeaders.TOPIC, TickHeaders.OFFSET, "trace")
                                    .map(name -> Harness.header(rejection, name)))
                            .containsExactly(record[2], "observations", String.valueOf(offset), "kept");
                }
            }
            assertThat(harness.registry
                            .get("undercurrent.rejections")
                            .tag("reason", "unreadable")
                            .counter()
                            .count())
                    .isEqualTo(3);
        }
    }

    @Test
    void aRecordTooLargeToCopyIsRejectedInPart() {
        try (Harness harness = new Harness(RULES)) {
            harness.send("s", "1".repeat(3_000_000));
            TestRecord<byte[], byte[]> rejection = harness.rejections().get(0);
            assertThat(rejection.value()).hasSize(4096);
            assertThat(Harness.header(rejection, TickHeaders.TRUNCATED)).isEqualTo("true");
        }
    }

    @Test
    void aSeriesNamedByAFieldIsRepartitionedAndRejectedUnderItsOriginalKey() {
        try (Harness harness = new Harness(RULES + "input: {series: /meta/id, value: px}")) {
            harness.send(null, "{\"meta\": {\"id\": \"s1\"}, \"px\": \"2\"}");
            harness.send("gateway", "{\"meta\": {\"id\": \"s1\"}, \"px\": -1}");
            harness.send(null, "{\"px\": 1}");
            harness.send("s1", "{\"value\": 3}", TickHeaders.header(TickHeaders.STANDARD, true));
            assertThat(harness.estimates().stream()
                            .map(Harness::fields)
                            .map(fields -> fields.get("series") + " " + fields.get("step")))
                    .containsExactly("s1 0", "s1 1");
            List<TestRecord<byte[], byte[]>> rejections = harness.rejections();
            assertThat(rejections.get(0).key()).asString(UTF_8).isEqualTo("gateway");
            assertThat(Harness.header(rejections.get(0), TickHeaders.OFFSET)).isEqualTo("1");
            assertThat(Harness.header(rejections.get(1), TickHeaders.MESSAGE)).contains("neither a key nor the field");
        }
    }

    @Test
    void aTickWithoutATimeTakesTheRecordsTimestamp() {
        try (Harness harness = new Harness(RULES)) {
            harness.send("s", "2.5");
            assertThat(Harness.fields(harness.estimates().get(0))).containsEntry("time", Harness.NOW.toString());
        }
    }

    @Test
    void arbitraryBytesNeverStopTheStream() {
        SplittableRandom random = new SplittableRandom(1);
        String[] values = {"1e308", "1e999", "-1e-320", "null", "[]", "[1, 2]", "\"NaN\"", "3", "1e99", "2"};
        try (Harness harness = new Harness(RULES)) {
            for (int record = 0; record < 1500; record++) {
                byte[] key = {(byte) (random.nextInt(10) == 0 ? random.nextInt() : 's')};
                byte[] value = Harness.tick(record + random.nextInt(3), values[random.nextInt(values.length)])
                        .getBytes(UTF_8);
                if (record % 5 == 0) {
                    random.nextBytes(value);
                } else if (record % 5 == 1) {
                    value[random.nextInt(value.length)] = (byte) random.nextInt(128);
                }
                harness.send(key, value);
            }
            List<String> estimates = harness.estimates();
            assertThat(estimates)
                    .isNotEmpty()
                    .noneMatch(estimate -> estimate.contains("NaN") || estimate.contains("Infinity"));
            assertThat(harness.rejections())
                    .hasSize(1500 - estimates.size())
                    .noneMatch(rejection ->
                            Harness.header(rejection, TickHeaders.REASON).equals("failed"));
        }
    }

    @Test
    void seriesPastTheLimitAreRejectedAndTheOthersGoOn() {
        try (Harness harness = new Harness(RULES + "limits: {maxSeries: 2}")) {
            harness.send("s0", "-1");
            Stream.of("s1", "s2", "s3", "s1").forEach(series -> harness.send(series, "1"));
            assertThat(harness.estimates()).hasSize(3);
            assertThat(Harness.header(harness.rejections().get(1), TickHeaders.MESSAGE))
                    .contains("limits.maxSeries");
        }
    }

    @Test
    void gaugesAreChosenByGlobAndCappedAndALostTrackIsCounted() {
        try (Harness harness = new Harness(RULES + "metrics: {series: 's?', maxSeries: 2}")) {
            Stream.of("skipped", "s1", "s2", "s3").forEach(series -> harness.send(series, "1"));
            harness.send("s1", "1e30");
            assertThat(harness.registry.find("undercurrent.series.mean").gauges().stream()
                            .map(gauge -> gauge.getId().getTag("series")))
                    .containsExactlyInAnyOrder("s1", "s2");
            assertThat(harness.registry
                            .get("undercurrent.series.observed")
                            .tag("series", "s1")
                            .gauge()
                            .value())
                    .isCloseTo(Math.log(1e30), within(1e-9));
            assertThat(harness.registry
                            .get("undercurrent.series.lost.track")
                            .tag("series", "s1")
                            .gauge()
                            .value())
                    .isEqualTo(1);
            assertThat(harness.registry.get("undercurrent.lost.track").counter().count())
                    .isEqualTo(1);
        }
    }

    @Test
    void eachTickOfARecordEndsAloneAndARejectedOneCanBeSentAgain() {
        try (Harness harness = new Harness(RULES + "input: {format: influx}")) {
            harness.send(
                    null,
                    "s,h=a x=1,y=-1 1700000000\nother x=1\ns,h=a note=\"text\"\nbroken",
                    TickHeaders.header("traceparent", "00-1"),
                    TickHeaders.header("own", "x"));
            TestRecord<String, String> estimate = harness.estimateRecords().get(0);
            assertThat(Harness.fields(estimate.value()))
                    .containsEntry("series", "s.x{h=a}")
                    .containsEntry("tags.h", "a");
            assertThat(estimate.headers()).extracting(Header::key).containsExactly("traceparent");
            List<TestRecord<byte[], byte[]>> rejections = harness.rejections();
            assertThat(rejections)
                    .extracting(each -> Harness.header(each, TickHeaders.REASON))
                    .containsExactlyInAnyOrder("invalid", "unmatched", "unreadable");
            TestRecord<byte[], byte[]> invalid = rejections.stream()
                    .filter(each -> Harness.header(each, TickHeaders.REASON).equals("invalid"))
                    .findFirst()
                    .orElseThrow();
            assertThat(Harness.header(invalid, TickHeaders.SERIES)).isEqualTo("s.y{h=a}");
            harness.send(
                    invalid.key(),
                    new String(invalid.value(), UTF_8).replace("-1.0", "2").getBytes(UTF_8),
                    KafkaHeaders.read(invalid.headers()).toArray(Envelope.Header[]::new));
            assertThat(Harness.fields(harness.estimates().get(0)))
                    .containsEntry("tags.h", "a")
                    .containsEntry("time", "2023-11-14T22:13:20Z");
            assertThat(harness.registry.get("undercurrent.skipped").counter().count())
                    .isEqualTo(1);
        }
    }

    @Test
    void aSeriesThatNoRuleMatchesIsNotBlamedForItsValue() {
        try (Harness harness = new Harness(RULES)) {
            Stream.of("{\"value\": \"high\"}", "{\"other\": 1}", "no JSON").forEach(value -> harness.send("x", value));
            assertThat(harness.rejections())
                    .extracting(each -> Harness.header(each, TickHeaders.REASON))
                    .containsExactly("unmatched", "unmatched", "unmatched");
        }
    }
}
