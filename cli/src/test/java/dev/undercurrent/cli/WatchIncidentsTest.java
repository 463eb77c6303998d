package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.cli.internal.IncidentLines;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.service.internal.page.IncidentLog;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code watch --incidents} prints, and what it refuses. */
class WatchIncidentsTest {
    private static final IncidentLines TABLE = new IncidentLines(new Glob("*"), true);

    private static byte[] json(String series, boolean open) {
        Optional<Instant> time = Optional.of(Instant.parse("2024-03-01T09:30:00.250Z"));
        return IncidentJson.write(
                new Incident(
                        "id of " + series,
                        series,
                        Event.Kind.ANOMALY,
                        Optional.of(Incident.Direction.UP),
                        Incident.Severity.CRITICAL,
                        time,
                        300,
                        time,
                        series + (open ? " is high." : " is normal."),
                        open ? Optional.empty() : Optional.of(new Incident.Ending(Incident.Reason.RECOVERED, time))),
                false);
    }

    @Test
    void aLineSaysWhenWhatAndHowBad() {
        assertThat(TABLE.of(json("boiler", true)))
                .containsExactly("2024-03-01T09:30:00Z OPEN critical anomaly: boiler is high.");
        assertThat(TABLE.of(json("boiler", false)))
                .containsExactly("2024-03-01T09:30:00Z closed critical anomaly: boiler is normal.");
    }

    @Test
    void theListHasOnlyTheOpenIncidentsOfTheSeriesThatMatch() {
        IncidentLog log = new IncidentLog();
        List.of(json("fx.a", true), json("fx.b", true), json("boiler", true), json("fx.a", false))
                .forEach(value -> log.add(new ConsumerRecord<>("incidents", 0, 0, new byte[0], value)));
        IncidentLines lines = new IncidentLines(new Glob("fx.*"), false);
        String record = new String(json("fx.b", true), UTF_8);

        assertThat(lines.open(log)).containsExactly(record);
        assertThat(lines.of(json("fx.b", true))).containsExactly(record);
        assertThat(lines.of(json("boiler", true))).isEmpty();
    }

    @Test
    void neitherANameNorAStrayRecordCanControlTheTerminal() {
        String clearScreen = "\u001b[2J";

        assertThat(TABLE.of(json(clearScreen, true)))
                .singleElement()
                .asString()
                .contains("[2J")
                .doesNotContain("\u001b");
        assertThat(TABLE.of(clearScreen.getBytes(UTF_8)))
                .singleElement()
                .asString()
                .startsWith("not an incident")
                .doesNotContain("\u001b");
    }

    @ParameterizedTest
    @CsvSource({
        "--from-beginning, topics: {incidents: incidents}",
        "--events, give one of the two",
        "--rejected, give one of the two"
    })
    void itSaysWhatIsWrongBeforeItLooksForABroker(String flag, String advice) {
        Commands.Result result = Commands.run("watch", "--incidents", flag, "--bootstrap-servers", "");

        assertThat(result.code()).isEqualTo(2);
        assertThat(result.err()).contains(advice);
    }
}
