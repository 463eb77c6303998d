package dev.undercurrent.serdes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Blame;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.state.StoredIncidents;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The record of an incident as JSON, against its schema, and as the store keeps it. */
class IncidentSerdeTest {
    private static final Path SCHEMA = Path.of("src/main/resources/dev/undercurrent/serdes/incident.schema.json");
    private static final String BAREST = """
            {"id":"00000000000000ff","series":"a","kind":"silent","state":"open","severity":"warning","message":"m","step":0}""";

    private final IncidentSerde serde = new IncidentSerde();

    @Provide
    Arbitrary<Incident> incidents() {
        Arbitrary<String> texts =
                Arbitraries.strings().withChars("a é\"\\\n{}=,\u2028").ofMaxLength(12);
        Arbitrary<Optional<Instant>> times = Combinators.combine(
                        Arbitraries.longs().between(-10_000_000_000L, 10_000_000_000L),
                        Arbitraries.integers().between(0, 999_999_999))
                .as((seconds, nanos) -> Instant.ofEpochSecond(seconds, nanos))
                .optional();
        return Combinators.combine(
                        texts,
                        Arbitraries.of(Event.Kind.class),
                        Arbitraries.of(Incident.Direction.class).optional(),
                        Arbitraries.of(Incident.Severity.class),
                        times.list().ofSize(3),
                        Arbitraries.longs().between(0, 1L << 53),
                        texts,
                        Arbitraries.of(Incident.Reason.class).optional(0.5))
                .as((series, kind, direction, severity, when, step, message, reason) -> new Incident(
                        HexFormat.of().toHexDigits(step),
                        series,
                        kind,
                        direction,
                        severity,
                        when.get(0),
                        step,
                        when.get(1),
                        message,
                        reason.map(why -> new Incident.Ending(why, when.get(2)))));
    }

    private Incident read(String json) {
        return serde.deserializer().deserialize("alarms", json.getBytes(UTF_8));
    }

    @Property(tries = 200, seed = "1")
    void everyIncidentComesBackFromItsJson(@ForAll("incidents") Incident incident) {
        assertThat(serde.deserializer().deserialize("t", serde.serializer().serialize("t", incident)))
                .isEqualTo(incident);
    }

    @Property(tries = 100, seed = "2")
    void everyOpeningComesBackFromARecordOfActivity(@ForAll("incidents") Incident incident, @ForAll boolean silent) {
        StoredIncidents stored = incident.open() ? new StoredIncidents("f0", List.of(incident)) : StoredIncidents.NONE;
        StoredSeries.Activity activity = new StoredSeries.Activity(1, 2, false, silent);
        byte[] value = StoredSeries.write(activity, stored);

        assertThat(StoredSeries.readActivity(value)).isEqualTo(activity);
        assertThat(StoredSeries.readIncidents(incident.series(), value)).isEqualTo(stored);
    }

    @Test
    void theSchemaHasTheFieldsOfTheFullestRecordAndRequiresThoseOfTheBarest() throws IOException {
        Optional<Instant> time = Optional.of(Instant.EPOCH);
        Incident fullest = new Incident(
                "00000000000000ff",
                "cpu{host=a}",
                Event.Kind.ABOVE,
                Optional.of(Incident.Direction.UP),
                Incident.Severity.CRITICAL,
                time,
                1,
                time,
                "m",
                Optional.of(new Incident.Ending(Incident.Reason.RECOVERED, time)),
                List.of(new Blame("flow", 0.75)));
        byte[] json = IncidentJson.write(fullest, true);
        Map<String, Object> schema = Json.readObject(Files.readAllBytes(SCHEMA));

        assertThat(properties().keySet()).isEqualTo(Json.readObject(json).keySet());
        assertThat(IncidentJson.read(json)).isEqualTo(new IncidentJson.Tagged(fullest, Map.of("host", "a")));
        assertThat(serde.serializer().serialize("t", read(BAREST)))
                .asString(UTF_8)
                .isEqualTo(BAREST);
        assertThat(schema)
                .containsEntry(
                        "required",
                        List.copyOf(Json.readObject(BAREST.getBytes(UTF_8)).keySet()));
    }

    private static Map<?, ?> properties() throws IOException {
        return (Map<?, ?>) Objects.requireNonNull(
                Json.readObject(Files.readAllBytes(SCHEMA)).get("properties"));
    }

    private static void assertChoices(String field, Stream<String> labels) throws IOException {
        assertThat(properties().get(field)).isEqualTo(Map.of("enum", labels.toList()));
    }

    @Test
    void theSchemaListsEveryChoice() throws IOException {
        assertChoices("kind", Arrays.stream(Event.Kind.values()).map(Event.Kind::label));
        assertChoices("direction", Arrays.stream(Incident.Direction.values()).map(Incident.Direction::label));
        assertChoices("severity", Arrays.stream(Incident.Severity.values()).map(Incident.Severity::label));
        assertChoices("reason", Arrays.stream(Incident.Reason.values()).map(Incident.Reason::label));
    }

    @Test
    void laterFieldsAreIgnored() {
        assertThat(read(BAREST.replace("{", "{\"owner\":[1],"))).isEqualTo(read(BAREST));
    }

    @ParameterizedTest
    @CsvSource({"'{', '['", "id, di", "silent, loud", "open, closed", ":0, ':\"0th\"'", "'\"m\"', 7"})
    void whatIsNoIncidentIsRefusedWithItsTopic(String part, String replacement) {
        assertThatThrownBy(() -> read(BAREST.replace(part, replacement)))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("alarms");
    }
}
