package dev.undercurrent.service.internal.page;

import static dev.undercurrent.filters.Incident.Severity.CRITICAL;
import static dev.undercurrent.filters.Incident.Severity.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.service.internal.http.Endpoints;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What {@code /incidents} lists, and in which order. Each incident's id here is the name of its host. */
class IncidentRouteTest {
    private static final Pattern ID = Pattern.compile("\"id\":\"(\\w+)\"");

    private final IncidentLog topic = new IncidentLog();
    private final IncidentRoute route = new IncidentRoute(true, () -> List.of(opening("here", WARNING, 1)));

    private static Incident incident(
            String host, Incident.Severity severity, long start, Optional<Incident.Ending> ending) {
        Optional<Instant> time = Optional.of(Instant.ofEpochSecond(start));
        return new Incident(
                host,
                "cpu{host=" + host + "}",
                Event.Kind.SILENT,
                Optional.empty(),
                severity,
                time,
                7,
                time,
                "It is silent.",
                ending);
    }

    private static Incident opening(String host, Incident.Severity severity, long start) {
        return incident(host, severity, start, Optional.empty());
    }

    private static Incident closing(String host, Incident.Severity severity, long start, long end) {
        Incident.Ending ending =
                new Incident.Ending(Incident.Reason.RECOVERED, Optional.of(Instant.ofEpochSecond(end)));
        return incident(host, severity, start, Optional.of(ending));
    }

    private static String json(Incident incident) {
        return new String(IncidentJson.write(incident, true), UTF_8);
    }

    private void publish(String value) {
        topic.add(new ConsumerRecord<>("incidents", 0, 0, new byte[0], value.getBytes(UTF_8)));
    }

    private void publish(Incident... incidents) {
        for (Incident incident : incidents) {
            publish(json(incident));
        }
    }

    private static String body(Endpoints.Response response) {
        return UTF_8.decode(response.body()).toString();
    }

    private static List<String> ids(String json) {
        return ID.matcher(json).results().map(found -> found.group(1)).toList();
    }

    private List<String> listed(Map<String, String> query) {
        return ids(body(route.answer("", query)));
    }

    @BeforeEach
    void readTheTopic() {
        publish(
                opening("old", WARNING, 10),
                opening("long", CRITICAL, 5),
                opening("short", CRITICAL, 40),
                opening("bad", CRITICAL, 20),
                closing("long", CRITICAL, 5, 60),
                closing("short", CRITICAL, 40, 50),
                opening("new", WARNING, 30));
        route.show(topic);
    }

    @Test
    void theOpenComeFirstBySeverityAndAgeAndThenThoseThatEndedLast() {
        assertThat(listed(Map.of())).containsExactly("bad", "new", "old", "long", "short");
    }

    @Test
    void anIncidentIsListedAsItsLastRecord() {
        assertThat(body(route.answer("", Map.of("tag", "host=long"))))
                .isEqualTo("[" + json(closing("long", CRITICAL, 5, 60)) + "]\n");
    }

    @Test
    void theQueryChoosesBeforeTheLimitCuts() {
        assertThat(listed(Map.of("state", "open"))).containsExactly("bad", "new", "old");
        assertThat(listed(Map.of("state", "closed", "limit", "1"))).containsExactly("long");
        assertThat(listed(Map.of("search", "=SH", "limit", "1"))).containsExactly("short");
    }

    @Test
    void aWrongStateIsNamed() {
        Endpoints.Response response = route.answer("", Map.of("state", "firing"));

        assertThat(response.status()).isEqualTo(400);
        assertThat(body(response)).contains("\"firing\"", "open or closed");
    }

    @Test
    void recordsThatAreNoIncidentsArePassedOver() {
        List.of("", "[", "7", "null", "{}", "{\"id\":\"bad\",\"state\":\"closed\"}")
                .forEach(this::publish);

        assertThat(listed(Map.of("state", "open"))).containsExactly("bad", "new", "old");
    }

    @Test
    void anOpenIncidentOutlastsAnyNumberOfClosedOnes() {
        for (int i = 0; i < 2 * IncidentLog.MOST_CLOSED; i++) {
            publish(closing("h" + i, WARNING, 100, 100 + i));
        }

        assertThat(listed(Map.of("limit", "10000")))
                .hasSize(3 + IncidentLog.MOST_CLOSED)
                .startsWith("bad", "new", "old", "h1999")
                .endsWith("h1000");
    }

    @Test
    void whenTooManyAreOpenTheOldestWarningsGo() {
        for (int i = 0; i < IncidentLog.MOST_OPEN - 2; i++) {
            topic.add(new IncidentJson.Tagged(opening("h" + i, WARNING, 100), Map.of()), Instant.EPOCH);
        }

        assertThat(topic.open(series -> true)).hasSize(IncidentLog.MOST_OPEN);
        assertThat(topic.open(series -> !series.contains("=h")))
                .extracting(each -> each.incident().id())
                .containsExactly("bad", "new");
    }

    @Test
    void withoutATopicItListsTheIncidentsOfThisInstance() {
        Incident warning = opening("a", WARNING, 2);
        Incident critical = opening("b", CRITICAL, 1);
        IncidentRoute alone = new IncidentRoute(true, () -> List.of(warning, critical));

        assertThat(body(alone.answer("", Map.of()))).isEqualTo("[" + json(critical) + "," + json(warning) + "]\n");
        assertThat(body(alone.answer("", Map.of("state", "closed")))).isEqualTo("[]\n");
    }

    @Test
    void theOverviewHasTheOpenIncidentsAndTheirNumber() {
        String overview = new Overview(new Board(1 << 20), route, new SimpleMeterRegistry(), List::of, "UTC")
                .json(Map.of(), Map.of())
                .toString();

        assertThat(ids(overview)).startsWith("bad", "new", "old");
        assertThat(overview).contains("\"openIncidents\":3");
    }
}
