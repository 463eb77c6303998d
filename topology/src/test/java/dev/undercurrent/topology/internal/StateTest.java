package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.state.NewerStateException;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A series' state through restarts, evictions, changes of rule, damage and expiry. */
class StateTest {
    private static final String RULES =
            "series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: {particles: 200}}]\n";

    private static String with(String settings) {
        return RULES.replace("[{", "[{" + settings + ", ");
    }

    private static NavigableMap<Bytes, byte[]> storedAfter(String yaml, int ticks) {
        try (Harness harness = new Harness(yaml)) {
            harness.sendRange("a", 0, ticks);
            harness.sendRange("b", 0, ticks);
            return harness.stored();
        }
    }

    private static List<String> continued(String yaml, Map<Bytes, byte[]> stored, int from, int to) {
        try (Harness harness = new Harness(yaml, stored)) {
            harness.sendRange("a", from, to);
            return harness.estimates();
        }
    }

    private static Bytes key(Kind kind, String series) {
        return Bytes.wrap(StoredFormat.key(kind, 0, series));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 5, 8, 50, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68})
    void aRestartAtAnyTickChangesNoBit(int tick) {
        assertThat(continued(RULES, storedAfter(RULES, tick), tick, 80))
                .isEqualTo(continued(RULES, Map.of(), 0, 80).subList(tick, 80));
    }

    @Test
    void aCacheWithNoRoomChangesNoBit() {
        assertThat(continued(RULES + "limits: {cache: 0}", Map.of(), 0, 100))
                .isEqualTo(continued(RULES, Map.of(), 0, 100));
    }

    @Test
    void theChangelogTakesUnderAKilobyteATickAtTheDefaults() {
        try (Harness harness = new Harness(RULES.replace("200", "1000"))) {
            harness.sendRange("a", 0, 1000);
            assertThat(harness.changelog().stream()
                            .mapToInt(record -> record.key().length + record.value().length)
                            .sum())
                    .isBetween(100_000, 1_000_000);
        }
    }

    @Test
    void stateLargerThanAKafkaRecordIsSplit() {
        String large = RULES.replace("200}", "600}, variance: paris");
        NavigableMap<Bytes, byte[]> stored = storedAfter(large + "limits: {cache: 0}", 10);
        assertThat(stored.values()).allMatch(value -> value.length < 1_000_000);
        assertThat(stored).containsKey(Bytes.wrap(StoredFormat.key(Kind.SNAPSHOT, 2, "a")));
        assertThat(continued(large, stored, 10, 12))
                .isEqualTo(continued(large, Map.of(), 0, 12).subList(10, 12));
    }

    @Test
    void theTailReplaysUnderTheRuleThatItWasWrittenWith() {
        String changed = RULES.replace("noiseSd: 1", "noiseSd: 9");
        Function<String, Rule> rule = yaml -> Configuration.parse("t", yaml, Map.of())
                .rules(Progress.SILENT)
                .all()
                .get(0);
        Series series = new Series("a", rule.apply(RULES));
        IntFunction<Tick> tick = step -> Tick.of(1 + step * 7 % 5).at(Instant.ofEpochSecond(1_700_000_000 + step));
        IntStream.range(0, 6).forEach(step -> series.accept(tick.apply(step), estimate -> {}));
        List<String> expected = new ArrayList<>();
        Series.restore("a", rule.apply(changed), series.snapshot())
                .accept(tick.apply(6), estimate -> expected.add(new String(EstimateJson.write(estimate), UTF_8)));

        assertThat(continued(changed, storedAfter(RULES, 6), 6, 7)).isEqualTo(expected);
    }

    @Test
    void aChangeOfFilterThatCannotCarryTheStateResets() {
        String estimate = continued(RULES.replace("{particles: 200}", "kalman"), storedAfter(RULES, 6), 6, 7)
                .get(0);
        assertThat(Harness.fields(estimate)).containsEntry("status", "reset").containsEntry("step", "6");
    }

    @ParameterizedTest
    @EnumSource(names = {"SNAPSHOT", "TAIL"})
    void damageAffectsOnlyItsSeriesAndIsKept(Kind kind) {
        NavigableMap<Bytes, byte[]> stored = storedAfter(RULES, 6);
        byte[] damaged = stored.get(key(kind, "b"));
        damaged[20] ^= 1;
        try (Harness harness = new Harness(RULES, stored)) {
            harness.sendRange("b", 6, 8);
            assertThat(harness.estimates().stream()
                            .map(estimate -> Harness.fields(estimate).get("status")))
                    .containsExactly("reset", "ok");
            harness.sendRange("a", 6, 7);
            assertThat(harness.estimates())
                    .isEqualTo(continued(RULES, Map.of(), 0, 7).subList(6, 7));
            assertThat(harness.registry
                            .get("undercurrent.damaged.series")
                            .counter()
                            .count())
                    .isEqualTo(1);
            assertThat(harness.stored()
                            .get(Bytes.wrap(
                                    StoredFormat.quarantineKey(key(kind, "b").get(), Harness.NOW.toEpochMilli()))))
                    .isEqualTo(damaged);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void stateFromANewerReleaseStopsTheStreamAndIsNotTouched(boolean insideTheRecord) {
        NavigableMap<Bytes, byte[]> stored = storedAfter(RULES, 6);
        byte[] known = stored.get(key(Kind.SNAPSHOT, "a"));
        StoredSeries.Snapshot snapshot = StoredSeries.readSnapshot(StoredFormat.join(known, part -> null));
        snapshot.series()[0]++;
        byte[] newer = insideTheRecord
                ? StoredFormat.split(StoredSeries.write(snapshot)).get(0)
                : known;
        if (!insideTheRecord) {
            newer[4]++;
            CRC32C checksum = new CRC32C();
            checksum.update(newer, 4, newer.length - 4);
            ByteBuffer.wrap(newer).order(ByteOrder.LITTLE_ENDIAN).putInt((int) checksum.getValue());
        }
        stored.put(key(Kind.SNAPSHOT, "a"), newer);
        try (Harness harness = new Harness(with("expireAfter: 1m"), stored)) {
            assertThatThrownBy(() -> harness.sendRange("a", 6, 7))
                    .rootCause()
                    .isInstanceOf(NewerStateException.class)
                    .hasMessageContaining("has not been touched");
            assertThatThrownBy(() -> harness.pass(Duration.ofHours(1)))
                    .rootCause()
                    .isInstanceOf(NewerStateException.class);
            assertThat(harness.stored().get(key(Kind.SNAPSHOT, "a"))).isEqualTo(newer);
        }
    }

    @Test
    void heldTicksSurviveARestartAndAreReleasedWhenTheSeriesFallsSilent() {
        String grace = with("grace: 10s");
        try (Harness harness = new Harness(grace, storedAfter(grace, 3))) {
            harness.pass(Duration.ofSeconds(9));
            assertThat(harness.estimates()).isEmpty();
            harness.pass(Duration.ofSeconds(2));
            assertThat(harness.estimates())
                    .hasSize(6)
                    .startsWith(continued(RULES, Map.of(), 0, 3).toArray(String[]::new));
            assertThat(continued(grace, harness.stored(), 3, 14))
                    .isEqualTo(continued(RULES, Map.of(), 0, 4).subList(3, 4));
        }
    }

    @Test
    void heldTicksAreReleasedEvenIfTheirRuleIsGone() {
        try (Harness harness = new Harness(with("match: other"), storedAfter(with("grace: 10s"), 3))) {
            harness.pass(Duration.ofSeconds(1));
            assertThat(harness.estimates()).hasSize(6);
        }
    }

    @Test
    void anIdleSeriesExpiresWithItsRecordsAndGaugesAndABusyOneDoesNot() {
        try (Harness harness = new Harness(with("expireAfter: 1m"))) {
            harness.sendRange("idle", 0, 9);
            for (int step = 0; step < 6; step++) {
                harness.sendRange("busy", step, step + 1);
                harness.pass(Duration.ofSeconds(20));
            }
            assertThat(harness.stored().keySet().stream().map(key -> StoredFormat.name(key.get())))
                    .contains("busy")
                    .doesNotContain("idle");
            assertThat(harness.changelog())
                    .anyMatch(record -> record.value() == null
                            && StoredFormat.name(record.key()).equals("idle"));
            assertThat(harness.registry
                            .find("undercurrent.series.mean")
                            .tag("series", "idle")
                            .gauge())
                    .isNull();
            assertThat(harness.registry
                            .get("undercurrent.active.series")
                            .gauge()
                            .value())
                    .isEqualTo(1);
            harness.estimates();
            harness.sendRange("idle", 0, 1);
            assertThat(Harness.fields(harness.estimates().get(0))).containsEntry("step", "0");
        }
    }

    @Test
    void aRequestResetsOneSeriesAndIsNoTick() {
        try (Harness harness = new Harness(RULES, storedAfter(RULES, 6))) {
            harness.send("a", "{}", TickHeaders.header(TickHeaders.RESET, true));
            harness.send("unknown", "{}", TickHeaders.header(TickHeaders.RESET, true));
            assertThat(harness.estimates()).isEmpty();
            assertThat(harness.rejections()).isEmpty();
            assertThat(Harness.fields(continued(RULES, harness.stored(), 0, 1).get(0)))
                    .containsEntry("status", "reset")
                    .containsEntry("step", "6");
            harness.sendRange("b", 6, 7);
            assertThat(Harness.fields(harness.estimates().get(0))).containsEntry("status", "ok");
        }
    }

    @Test
    void learnedParametersAreGauged() {
        try (Harness harness =
                new Harness("series: [{model: local-level, learning: online-em, filter: {particles: 50}}]")) {
            harness.sendRange("a", 0, 100);
            assertThat(harness.registry
                            .get("undercurrent.series.parameter")
                            .tags("series", "a", "name", "noiseSd")
                            .gauge()
                            .value())
                    .isEqualTo(Double.parseDouble(
                            Harness.fields(harness.estimates().get(99)).get("parameters.noiseSd")));
        }
    }
}
