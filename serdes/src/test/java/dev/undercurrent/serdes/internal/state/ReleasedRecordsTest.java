package dev.undercurrent.serdes.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Parcels, and the records of the store that are not a series' own state, as a released version wrote them. */
class ReleasedRecordsTest {
    private static final Properties FIXTURES = new Properties();

    /** A tick with every part that a tick can have. */
    private static final Tick WHOLE = Tick.of(1.5, Double.NaN)
            .at(Instant.ofEpochSecond(1_700_000_000, 5))
            .receivedAt(Instant.ofEpochSecond(1_700_000_009))
            .numbered(41)
            .withNoiseSd(0.25)
            .drivenBy(7, 8);

    @BeforeAll
    static void load() throws IOException {
        try (Reader file = Files.newBufferedReader(Path.of("src/test/resources/format-1/records.properties"))) {
            FIXTURES.load(file);
        }
    }

    private static byte[] released(String name) {
        return HexFormat.of().parseHex(FIXTURES.getProperty(name));
    }

    private static void assertWhole(Parcel parcel) {
        assertThat(parcel.origin()).isEqualTo("north-3 offset " + (1L << 33));
        assertThat(parcel.original().key()).asString(UTF_8).isEqualTo("k");
        assertThat(parcel.original().value()).asString(UTF_8).isEqualTo("{}");
        assertThat(parcel.tick()).isEqualTo(WHOLE);
        assertThat(parcel.inOrder()).isTrue();
    }

    private static void assertReset(Parcel parcel) {
        assertThat(parcel.origin()).isEqualTo("north-1 offset 12");
        assertThat(parcel.original().value()).isNull();
        assertThat(parcel.tick()).isNull();
    }

    @Test
    void parcelsOfFormatTwoKeepEveryPart() {
        assertWhole(Parcel.fromBytes(released("parcel.whole")));
        assertReset(Parcel.fromBytes(released("parcel.reset")));

        Parcel oneOfMany = Parcel.fromBytes(released("parcel.one-of-many"));
        assertThat(oneOfMany.origin()).isEqualTo("south-0 offset 9");
        assertThat(oneOfMany.original()).isNull();
        assertThat(oneOfMany.tick()).isEqualTo(Tick.of(2));
        assertThat(oneOfMany.inOrder()).isFalse();
    }

    @Test
    void aParcelOfFormatThreeKeepsItsRoute() {
        Parcel routed = new Parcel("south", 0, 9, null, Tick.of(2), true).routed("flow", "pump");
        assertThat(Parcel.fromBytes(released("parcel.routed"))).isEqualTo(routed);
        assertThat(Parcel.fromBytes(routed.toBytes())).isEqualTo(routed);
    }

    @Test
    void aParcelOfANewerFormatIsRefused() {
        byte[] newer = released("parcel.whole");
        newer[0] = Byte.MAX_VALUE;
        assertThatThrownBy(() -> Parcel.fromBytes(newer)).hasMessageContaining("newer release");
    }

    @Test
    void aPageOfWaitingTicksKeepsTheirOrderAndHeaders() {
        assertThat(released("waiting.key")).isEqualTo(StoredFormat.key(Kind.WAITING, -2, "north 3 boiler room"));
        List<Envelope> page = Envelope.read(released("waiting.value"));
        assertThat(page).extracting(Envelope::offset).containsExactly(77L, 78L);
        assertThat(page).extracting(Envelope::timestamp).containsExactly(1_700_000_009_000L, 1_700_000_010_000L);
        assertThat(page.get(0).headers())
                .usingRecursiveFieldByFieldElementComparator()
                .containsExactly(
                        new Envelope.Header("traceparent", "00-ab".getBytes(UTF_8)),
                        new Envelope.Header("empty", null));
        assertWhole(page.get(0).parcel());
        assertReset(page.get(1).parcel());
    }

    @Test
    void aPositionNamesItsTopicByIdToo() {
        assertThat(StoredPosition.read(released("position.key"), released("position.value")))
                .isEqualTo(new StoredPosition("north", 3, "q1Sh-9_ISia_zwGINzRvyQ", 1L << 33));
    }

    @Test
    void pendingResetsKnowWhichCopiesHaveCome() {
        assertThat(released("resets.key")).isEqualTo(StoredFormat.key(Kind.RESETS, 0, "boiler room"));
        assertThat(PendingReset.read(released("resets.value")))
                .containsExactly(
                        new PendingReset("first", Set.of(0, 2), true), new PendingReset("second", Set.of(1), false));
    }

    @Test
    void anActivityHasBothClocks() {
        assertThat(StoredSeries.readActivity(released("activity.value")))
                .extracting("processedAt", "streamTime", "holding")
                .containsExactly(1_700_000_011_000L, 1_700_000_009_000L, true);
    }

    @Test
    void anActivityWithoutIncidentsIsStillWrittenAsItWas() {
        byte[] value = released("activity.value");
        assertThat(StoredSeries.readIncidents("boiler", value)).isEqualTo(StoredIncidents.NONE);
        assertThat(StoredSeries.write(StoredSeries.readActivity(value), StoredIncidents.NONE))
                .isEqualTo(value);
    }

    @Test
    void anActivityEndsWithItsOpenIncidents() {
        byte[] value = released("activity-with-incidents.value");
        assertThat(StoredSeries.readActivity(value))
                .isEqualTo(new StoredSeries.Activity(1_700_000_011_000L, 1_700_000_009_000L, false, true));
        StoredIncidents stored = StoredSeries.readIncidents("boiler", value);
        assertThat(stored.rule()).isEqualTo("f261e26f9e8b422f");
        assertThat(stored.open())
                .map(incident -> new String(IncidentJson.write(incident, false), UTF_8))
                .containsExactly("""
                        {"id":"39ee3db20e8113a5","series":"boiler","kind":"above","state":"open","direction":"up",\
                        "severity":"critical","startedAt":"2023-11-14T22:13:21Z","message":"Too hot.","step":7,\
                        "time":"2023-11-14T22:13:22Z"}""", """
                        {"id":"00000000000000ff","series":"boiler","kind":"silent","state":"open",\
                        "severity":"warning","message":"No tick.","step":9}""");
    }

    @Test
    void aRecordThatWasSetAsideIsOfNoOtherKind() {
        assertThat(Kind.values())
                .filteredOn(kind -> kind.has(released("quarantine.key")))
                .containsExactly(Kind.QUARANTINE);
    }

    @Test
    void aRuleWhoseModelWasAnInstanceOpensWithoutThatClass() {
        byte[] json = StoredFormat.join(released("instance-rule.value"), part -> null);
        assertThat(json).asString(UTF_8).contains("instanceOf");
        StoredRule stored = StoredRule.read(json, List.of());
        assertThat(stored.fingerprint()).isEqualTo(StoredFormat.name(released("instance-rule.key")));
        assertThat(stored.rule().components()).containsExactly("level");
    }
}
