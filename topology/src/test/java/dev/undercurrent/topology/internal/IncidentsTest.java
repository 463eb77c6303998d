package dev.undercurrent.topology.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Incident;
import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

/** Incidents in the service: their topic and their gauge. */
class IncidentsTest {
    private static final String RULES = """
            series: [{model: {type: local-level, processSd: 1000, noiseSd: 1}, filter: kalman,
                      events: {sensitivity: 0, holdOff: 2, above: 100, silence: 1m, severity: critical}}]
            """;

    private static final String PUBLISHED = "topics: {incidents: incidents}\n" + RULES;
    private static final int HOSTS = 200;

    private static void sendToAll(Harness harness, int from, int to, int value) {
        for (int step = from; step < to; step++) {
            for (int host = 0; host < HOSTS; host++) {
                harness.send("host" + host, Harness.tick(step, value));
            }
        }
    }

    private static Collection<Gauge> gauges(Harness harness) {
        return harness.registry.find("undercurrent.incident.open").gauges();
    }

    @Test
    void twoHundredHostsThatFailTogetherStayOpenAcrossARestartAndAllClose() {
        Map<Bytes, byte[]> stored;
        List<String> ids;
        Harness first = new Harness(PUBLISHED);
        try (first) {
            sendToAll(first, 0, 1, 500);
            List<TestRecord<String, String>> openings = first.incidents();
            assertThat(openings)
                    .hasSize(HOSTS)
                    .allSatisfy(record -> assertThat(Harness.fields(record.value()))
                            .containsEntry("id", record.key())
                            .containsEntry("state", "open"));
            assertThat(gauges(first)).hasSize(HOSTS);
            ids = openings.stream().map(TestRecord::key).distinct().toList();
            stored = first.stored();
        }
        assertThat(gauges(first)).isEmpty();
        assertThat(first.engine.incidents().open()).isEmpty();

        try (Harness harness = new Harness(PUBLISHED, stored)) {
            assertThat(gauges(harness)).hasSize(HOSTS).allMatch(gauge -> gauge.value() == 1);
            assertThat(harness.engine.incidents().open()).map(Incident::id).hasSameElementsAs(ids);

            sendToAll(harness, 1, 3, 1);
            assertThat(harness.incidents())
                    .allMatch(record -> record.value().contains("\"reason\":\"recovered\""))
                    .map(TestRecord::key)
                    .isEqualTo(ids);
            assertThat(gauges(harness)).isEmpty();
        }
    }

    @Test
    void theTopicOfIncidentsAloneHasSilencesLookedForAndTheirGaugeHasNoDirection() {
        String name = "a \"b\" {c}";
        try (Harness harness = new Harness(PUBLISHED)) {
            harness.send(name, Harness.tick(0, 1));
            harness.pass(Duration.ofMinutes(2));

            assertThat(harness.incidents()).hasSize(1);
            assertThat(harness.registry
                            .get("undercurrent.incident.open")
                            .tags("series", name, "kind", "silent", "direction", "", "severity", "critical")
                            .gauge()
                            .value())
                    .isEqualTo(1);
            assertThat(harness.topicsWritten()).doesNotContain("events");
        }
    }

    @Test
    void aConfigurationWithoutTheTopicGetsTheGaugeButNoNewTopicNodeOrRecord() {
        String events = "topics: {events: events, repartition: 1}\n" + RULES;
        Set<String> nodes;
        try (Harness harness = new Harness(events)) {
            harness.send("a", Harness.tick(0, 500));

            assertThat(gauges(harness)).hasSize(1);
            assertThat(harness.topicsWritten())
                    .containsOnly("estimates", "events", "test-series-changelog", "test-by-series-repartition");
            assertThat(harness.stored().keySet()).allMatch(key -> "ASTR".indexOf(key.get()[0]) >= 0);
            nodes = nodes(harness);
        }
        try (Harness harness =
                new Harness(events.replace("{events: events", "{incidents: incidents, events: events"))) {
            assertThat(nodes(harness)).filteredOn(node -> !nodes.contains(node)).containsExactly("incidents");
        }
    }

    private static Set<String> nodes(Harness harness) {
        return harness.topology.describe().subtopologies().stream()
                .flatMap(part -> part.nodes().stream())
                .map(node -> node.name())
                .collect(Collectors.toSet());
    }
}
