package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Records of the store that are absent, cut short or not understood. {@link StateTest} has those with a flipped bit. */
class DamagedStoreTest {
    private static final String RULES =
            "series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman}]";

    /** A stored rule is read only if it is not among those in force. */
    private static final String LATER_RULES = RULES.replace("noiseSd: 1", "noiseSd: 2");

    private static final String HOLDING = RULES.replace("[{", "[{grace: 10s, ");
    private static final int TICKS = 3;

    private static Map<Bytes, byte[]> storedUnder(String yaml) {
        try (Harness harness = new Harness(yaml)) {
            harness.sendRange("a", 0, TICKS);
            return harness.stored();
        }
    }

    private static List<Bytes> keys(Map<Bytes, byte[]> stored, Kind kind) {
        return stored.keySet().stream().filter(key -> kind.has(key.get())).toList();
    }

    private static Bytes key(Map<Bytes, byte[]> stored, Kind kind) {
        return assertThat(keys(stored, kind)).singleElement().actual();
    }

    /** Changes what a record of one part holds, and gives it checksums that fit. */
    private static void rewrite(Map<Bytes, byte[]> stored, Kind kind, UnaryOperator<byte[]> change) {
        stored.compute(
                key(stored, kind),
                (key, value) -> StoredFormat.split(change.apply(StoredFormat.join(value, part -> null)))
                        .get(0));
    }

    private static double damagedSeries(Harness harness) {
        return harness.registry.get("undercurrent.damaged.series").counter().count();
    }

    static Stream<Named<Consumer<Map<Bytes, byte[]>>>> damages() {
        return Stream.of(
                Named.of("no snapshot", stored -> stored.remove(key(stored, Kind.SNAPSHOT))),
                Named.of("a snapshot of two bytes", stored -> stored.put(key(stored, Kind.SNAPSHOT), new byte[2])),
                Named.of(
                        "an intact snapshot that ends too soon",
                        stored -> rewrite(stored, Kind.SNAPSHOT, whole -> Arrays.copyOf(whole, whole.length / 2))),
                Named.of("no rule", stored -> stored.remove(key(stored, Kind.RULE))),
                Named.of("a rule that is not JSON", stored -> rewrite(stored, Kind.RULE, json -> "{".getBytes(UTF_8))));
    }

    @ParameterizedTest
    @MethodSource("damages")
    void theSeriesStartsAfreshOnceAndItsNewStateOpensAfterARestart(Consumer<Map<Bytes, byte[]>> damage) {
        Map<Bytes, byte[]> stored = storedUnder(RULES);
        damage.accept(stored);
        try (Harness harness = new Harness(LATER_RULES, stored)) {
            harness.sendRange("a", TICKS, TICKS + 1);
            assertThat(Harness.fields(harness.estimates().get(0))).containsEntry("status", "reset");
            assertThat(damagedSeries(harness)).isEqualTo(1);
            stored = harness.stored();
        }
        try (Harness harness = new Harness(LATER_RULES, stored)) {
            harness.sendRange("a", TICKS + 1, TICKS + 2);
            assertThat(Harness.fields(harness.estimates().get(0))).containsEntry("status", "ok");
            assertThat(damagedSeries(harness)).isZero();
        }
    }

    @Test
    void aRuleThatThisInstallationCannotRunStopsTheStreamAndNothingIsSetAside() {
        Map<Bytes, byte[]> stored = storedUnder(RULES);
        rewrite(
                stored,
                Kind.RULE,
                json -> new String(json, UTF_8)
                        .replace("local-level", "com.example.Absent")
                        .getBytes(UTF_8));
        try (Harness harness = new Harness(LATER_RULES, stored)) {
            assertThatThrownBy(() -> harness.sendRange("a", TICKS, TICKS + 1))
                    .rootCause()
                    .hasMessageContainingAll("a newer release or a missing model jar", "has not been touched");
            assertThat(harness.stored()).containsAllEntriesOf(stored).hasSameSizeAs(stored);
        }
    }

    @Test
    void heldTicksAreReleasedThoughTheRecordThatSaysSoIsDamagedAndItIsWrittenAgain() {
        Map<Bytes, byte[]> stored = storedUnder(HOLDING);
        Bytes activity = key(stored, Kind.ACTIVITY);
        stored.get(activity)[0] ^= 1;
        try (Harness harness = new Harness(HOLDING, stored)) {
            harness.pass(Duration.ofSeconds(11));
            assertThat(harness.estimates()).hasSize(TICKS);
            assertThat(StoredSeries.readActivity(harness.stored().get(activity)).holding())
                    .isFalse();
        }
    }

    @Test
    void aDamagedSeriesWithHeldTicksAndNoRuleLeftIsSetAsideOnce() {
        Map<Bytes, byte[]> stored = storedUnder(HOLDING);
        stored.get(key(stored, Kind.SNAPSHOT))[0] ^= 1;
        try (Harness harness = new Harness(HOLDING.replace("[{", "[{match: other, "), stored)) {
            harness.pass(Duration.ofSeconds(11));
            harness.pass(Duration.ofSeconds(11));
            assertThat(harness.estimates()).isEmpty();
            assertThat(damagedSeries(harness)).isEqualTo(1);
            assertThat(keys(harness.stored(), Kind.QUARANTINE)).isNotEmpty();
            assertThat(keys(harness.stored(), Kind.SNAPSHOT)).isEmpty();
        }
    }
}
