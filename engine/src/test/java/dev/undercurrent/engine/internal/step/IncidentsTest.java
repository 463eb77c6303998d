package dev.undercurrent.engine.internal.step;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.MemoryDriver;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.StoredIncidents;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever befalls a series, each of its incidents is published as opened once and as closed once. */
class IncidentsTest {
    /** The level follows each value closely, and only the bound raises anything. */
    private static final String BOUNDED = """
            series: [{model: {type: local-level, processSd: 1000, noiseSd: 1}, filter: kalman,
                      events: {sensitivity: 0, holdOff: 2, above: 100}}]
            """;

    private static final String SILENT = BOUNDED.replace("above: 100", "above: 100, silence: 1m");
    private static final int HIGH = 500;

    private static String with(String settings, String yaml) {
        return yaml.replace("[{model", "[{" + settings + ", model");
    }

    private static void send(MemoryDriver driver, int from, int to, int value) {
        IntStream.range(from, to).forEach(step -> driver.send("observations", 0, "a", MemoryDriver.tick(step, value)));
    }

    /** The series "a" is above its bound, and the record of that has yet to be taken. */
    private static MemoryDriver inTrouble(String yaml) {
        MemoryDriver driver = new MemoryDriver(yaml);
        send(driver, 0, 3, 1);
        send(driver, 3, 6, HIGH);
        return driver;
    }

    /** The kind of each record since the last call, with "open" or its reason for closing. */
    private static List<String> changes(MemoryDriver driver) {
        return driver.incidents().stream()
                .map(incident -> incident.kind().label() + " "
                        + incident.ending()
                                .map(ending -> ending.reason().label())
                                .orElse("open"))
                .toList();
    }

    private static void reload(MemoryDriver driver, String yaml) {
        driver.engine()
                .rules()
                .replace(Configuration.parse("test.yaml", yaml, Map.of()).rules(Progress.SILENT));
    }

    private static void passMinutes(MemoryDriver driver, int minutes) {
        IntStream.range(0, 4 * minutes).forEach(quarter -> driver.pass(Duration.ofSeconds(15)));
    }

    private static void assertNoneIsLeft(MemoryDriver driver, String yaml) {
        assertThat(driver.openIncidents()).isEmpty();
        assertThat(new MemoryDriver(yaml, driver.stored()).openIncidents()).isEmpty();
    }

    @Test
    void aRestartedTaskKnowsItsIncidentsWithoutLoadingASeries() {
        MemoryDriver before = inTrouble(BOUNDED);
        List<Incident> opened = before.incidents();
        MemoryDriver driver = new MemoryDriver(BOUNDED, before.stored());
        assertThat(driver.openIncidents()).isEqualTo(opened).hasSize(1);
        passMinutes(driver, 2);
        assertThat(driver.loads()).isZero();

        send(driver, 6, 12, 1);
        assertThat(driver.incidents()).singleElement().satisfies(closing -> {
            assertThat(closing.id()).isEqualTo(opened.get(0).id());
            assertThat(closing.ending()).map(Incident.Ending::reason).contains(Incident.Reason.RECOVERED);
        });
        assertNoneIsLeft(driver, BOUNDED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "grace: 3s"})
    void aSeriesThatIsEvictedAndReplayedAtEveryTickGivesTheSameRecords(String settings) {
        String large = BOUNDED.replace("1000", "300").replace("filter: kalman", "filter: {particles: 300}");
        String yaml = settings.isEmpty() ? large : with(settings, large);
        MemoryDriver cached = new MemoryDriver(yaml);
        MemoryDriver evicted = new MemoryDriver("limits: {cache: 0}\n" + yaml);
        for (MemoryDriver driver : List.of(cached, evicted)) {
            for (int from = 0; from < 80; from += 10) {
                send(driver, from, from + 10, from % 20 == 0 ? 1 : HIGH);
                driver.pass(Duration.ofSeconds(from % 30 == 0 ? 5 : 0));
            }
        }
        assertThat(evicted.loads()).isGreaterThan(70);
        assertThat(evicted.incidents()).isEqualTo(cached.incidents()).hasSizeGreaterThan(4);
        assertThat(evicted.openIncidents()).isEqualTo(cached.openIncidents());
    }

    @Test
    void aResetClosesThemAndASilenceIsNotOpenedAgain() {
        MemoryDriver driver = inTrouble(SILENT);
        passMinutes(driver, 2);
        driver.send("observations", 0, "a", "", TickHeaders.header(TickHeaders.RESET, true));
        assertThat(changes(driver)).containsExactly("above open", "silent open", "above reset", "silent reset");

        driver.revive();
        passMinutes(driver, 5);
        assertThat(changes(driver)).isEmpty();
        assertNoneIsLeft(driver, SILENT);
    }

    @Test
    void expiryClosesThemAlsoAfterARestart() {
        String yaml = with("expireAfter: 5m", SILENT);
        MemoryDriver driver = new MemoryDriver(yaml, inTrouble(yaml).stored());
        passMinutes(driver, 10);

        assertThat(changes(driver)).containsExactly("silent open", "above expired", "silent expired");
        assertThat(driver.stored().keySet()).allMatch(key -> Kind.RULE.has(key.bytes()));
        assertNoneIsLeft(driver, yaml);
    }

    private static Map<Store.Key, byte[]> damaged(MemoryDriver driver, Kind kind) {
        Map<Store.Key, byte[]> stored = driver.stored();
        Objects.requireNonNull(stored.get(MemoryDriver.key(kind, "a")))[0] ^= 1;
        return stored;
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "1e999"})
    void damagedStateClosesThemEvenIfTheTickThatFindsItIsRejected(String value) {
        MemoryDriver before = inTrouble(BOUNDED);
        String id = before.incidents().get(0).id();
        MemoryDriver driver = new MemoryDriver(BOUNDED, damaged(before, Kind.SNAPSHOT));
        driver.send("observations", 0, "a", MemoryDriver.tick(6, value));

        assertThat(driver.incidents()).singleElement().satisfies(closing -> {
            assertThat(closing.id()).isEqualTo(id);
            assertThat(closing.ending()).map(Incident.Ending::reason).contains(Incident.Reason.RESET);
        });
        driver.revive();
        send(driver, 7, 12, 1);
        assertThat(changes(driver)).isEmpty();
        assertNoneIsLeft(driver, BOUNDED);
    }

    @Test
    void damagedStateWithNoRuleLeftClosesThemToo() {
        String other = with("match: other", BOUNDED);
        MemoryDriver driver = new MemoryDriver(other, damaged(inTrouble(BOUNDED), Kind.SNAPSHOT));
        passMinutes(driver, 1);

        assertThat(changes(driver)).containsExactly("above reset");
        assertNoneIsLeft(driver, other);
    }

    @Test
    void aDamagedListIsWrittenAgainFromTheSeriesAndNothingIsPublished() {
        MemoryDriver before = inTrouble(BOUNDED);
        MemoryDriver driver = new MemoryDriver(BOUNDED, damaged(before, Kind.ACTIVITY));
        passMinutes(driver, 1);

        assertThat(changes(driver)).isEmpty();
        assertThat(driver.openIncidents()).isEqualTo(before.incidents());
    }

    @Test
    void anIncidentThatOnlyTheStoredSeriesKnowsIsPublishedBeforeItsClosing() {
        Map<Store.Key, byte[]> stored = inTrouble(BOUNDED).stored();
        stored.compute(
                MemoryDriver.key(Kind.ACTIVITY, "a"),
                (key, value) -> StoredSeries.write(
                        StoredSeries.readActivity(Objects.requireNonNull(value)), StoredIncidents.NONE));
        MemoryDriver driver = new MemoryDriver(BOUNDED, stored);
        send(driver, 6, 12, 1);

        assertThat(changes(driver)).containsExactly("above open", "above recovered");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "noiseSd: 1 | noiseSd: 2 | ''",
                ", silence: 1m | '' | silent reset",
                "above: 100, | '' | above reset",
                "[{model | [{match: other, model | above reset,silent reset"
            })
    void newRulesCloseWhatTheyDoNotFollowWithoutWaitingForATick(String part, String replacement, String closings) {
        String next = SILENT.replace(part, replacement);
        MemoryDriver reloaded = inTrouble(SILENT);
        passMinutes(reloaded, 2);
        assertThat(changes(reloaded)).containsExactly("above open", "silent open");
        MemoryDriver restarted = new MemoryDriver(next, reloaded.stored());
        reload(reloaded, next);

        for (MemoryDriver driver : List.of(reloaded, restarted)) {
            passMinutes(driver, 1);
            List<String> changes = changes(driver);
            assertThat(String.join(",", changes)).isEqualTo(closings);
            assertThat(driver.openIncidents()).hasSize(2 - changes.size());

            int loads = driver.loads();
            driver.revive();
            passMinutes(driver, 2);
            assertThat(changes(driver)).isEmpty();
            assertThat(driver.loads()).isEqualTo(loads);
        }
    }

    @Test
    void troubleThatOutlastsTheAbsenceOfItsRuleIsANewIncident() {
        MemoryDriver driver = inTrouble(BOUNDED);
        reload(driver, with("match: other", BOUNDED));
        passMinutes(driver, 2);
        reload(driver, BOUNDED);
        send(driver, 6, 9, HIGH);

        assertThat(changes(driver)).containsExactly("above open", "above reset", "above open");
    }

    @Test
    void whatHeldTicksOpenAfterTheirRuleHasGoneIsClosed() {
        String holding = with("grace: 10s", BOUNDED);
        MemoryDriver driver = new MemoryDriver(
                with("match: other", BOUNDED), inTrouble(holding).stored());
        passMinutes(driver, 1);

        assertThat(changes(driver)).containsExactly("above open", "above reset");
        assertNoneIsLeft(driver, holding);
    }

    @Test
    void incidentsThatTheMonitorHadNoRoomForAreOfferedAgain() {
        MemoryDriver driver = inTrouble(BOUNDED);
        driver.leaveOut("a");
        passMinutes(driver, 1);

        assertThat(driver.openIncidents()).isEqualTo(driver.incidents()).hasSize(1);
    }

    /** The seconds from a series' last tick to its silence, looked for in steps of this many. */
    private static int secondsToSilence(String silence, String mute, int step) {
        MemoryDriver driver = new MemoryDriver(with("mute: [" + mute + "]", SILENT.replace("1m", silence)));
        send(driver, 0, 3, 1);
        int seconds = 0;
        while (driver.openIncidents().isEmpty() && seconds < 1000 * step) {
            driver.pass(Duration.ofSeconds(step));
            seconds += step;
        }
        assertThat(changes(driver)).containsExactly("silent open");
        return seconds;
    }

    /** A timer comes round every quarter of the silence, so a silence may be that much late. */
    @ParameterizedTest
    @CsvSource({"60, 30, 600", "60, 0, 20", "60, 50, 55", "8, 2, 200", "8, 7, 61", "8, 0, 90"})
    void aSilenceWaitsForItsWholeTimeAfterAMute(int silence, int from, int to) {
        String mute = "{from: '%s', to: '%s'}"
                .formatted(MemoryDriver.NOW.plusSeconds(from), MemoryDriver.NOW.plusSeconds(to));

        assertThat(secondsToSilence(silence + "s", mute, 1)).isBetween(to + silence, to + silence + silence / 4);
    }

    @Test
    void aNightlyMuteDoesNotPutOffASilenceOfMoreThanADayForEver() {
        // Twice 26 hours, the three muted hours among them, and the hour by which a stored time may be out of date.
        assertThat(secondsToSilence("26h", "{hours: '02:00-03:00'}", 600) / 3600)
                .isEqualTo(56);
    }

    @Test
    void anImportClosesAnIncidentOfTheStateThatItReplacesWithoutWaitingForATick() {
        MemoryDriver calm = new MemoryDriver(BOUNDED);
        send(calm, 0, 3, 1);
        MemoryDriver driver = inTrouble(BOUNDED);
        assertThat(changes(driver)).containsExactly("above open");

        driver.restore("a", calm.copy("a").orElseThrow());

        assertThat(changes(driver)).containsExactly("above reset");
        assertThat(driver.openIncidents()).isEmpty();
        driver.revive();
        send(driver, 3, 6, 1);
        assertThat(changes(driver)).isEmpty();
    }
}
