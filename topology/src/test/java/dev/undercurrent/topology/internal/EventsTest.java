package dev.undercurrent.topology.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Events in the service: their topic, their metrics, and silences. */
class EventsTest {
    private static final String YAML =
            "topics: {events: events}\nmetrics: {maxSeries: 1}\nseries: [{model: {type: local-level, processSd: 1, noiseSd: 2}, filter: kalman%s}]";

    @Test
    void aTopicOfEventsTurnsThemOnAndAnySeriesCanLeadTheMetrics() {
        try (Harness harness = new Harness(YAML.formatted(""))) {
            IntStream.range(0, 30).forEach(series -> harness.sendRange("s" + series, 0, 40));
            harness.send("s29", Harness.tick(40, 500));
            assertThat(harness.events())
                    .map(Harness::fields)
                    .extracting(event -> event.get("series") + " " + event.get("step") + " " + event.get("kind") + " "
                            + event.get("observed.0"))
                    .containsExactly("s29 40 anomaly 500.0", "s29 40 lost-track 500.0");
            assertThat(harness.registry
                            .get("undercurrent.top.surprise")
                            .tag("series", "s29")
                            .gauge()
                            .value())
                    .isGreaterThan(1000);
            assertThat(harness.registry
                            .get("undercurrent.events")
                            .tag("kind", "anomaly")
                            .counter()
                            .count())
                    .isEqualTo(1);
            assertThat(harness.registry
                            .get("undercurrent.last.event.timestamp.seconds")
                            .tags("series", "s29", "kind", "anomaly")
                            .gauge()
                            .value())
                    .isEqualTo((double) Harness.NOW.getEpochSecond());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1970-01-01T00:00:00Z", "2024-12-31T23:00:00Z", "2025-01-01T00:20:00Z"})
    void aProducerWithAWrongClockHoldsBackNoSilenceOrExpiryAndSuffersNeither(Instant clock) {
        try (Harness harness = new Harness(YAML.formatted(", events: {silence: 1m}, expireAfter: 3m"))) {
            harness.sendRange("quiet", 0, 3);
            for (int step = 0; step < 20; step++) {
                harness.sendStamped("wrong", "{\"value\": 1}", clock.plusSeconds(15L * step));
                harness.pass(Duration.ofSeconds(15));
                assertThat(harness.events())
                        .map(event -> Harness.fields(event).get("series"))
                        .isEqualTo(step == 4 ? List.of("quiet") : List.of());
            }
            assertThat(harness.registry
                            .get("undercurrent.expired.series")
                            .counter()
                            .count())
                    .isEqualTo(1);
        }
    }

    @Test
    void aSilenceIsOneEventThroughARestartAndTheNextIsAnother() {
        String yaml = YAML.formatted(", events: {silence: 1m}");
        Map<Bytes, byte[]> stored;
        try (Harness harness = new Harness(yaml)) {
            harness.sendRange("quiet", 0, 3);
            for (int step = 0; step < 20; step++) {
                harness.pass(Duration.ofSeconds(15));
                harness.sendRange("busy", step, step + 1);
                assertThat(harness.events())
                        .map(event -> Harness.fields(event).get("series"))
                        .isEqualTo(step == 4 ? List.of("quiet") : List.of());
            }
            stored = harness.stored();
        }
        try (Harness harness = new Harness(yaml, stored)) {
            harness.pass(Duration.ofMinutes(10));
            assertThat(harness.events())
                    .map(event -> Harness.fields(event).get("series"))
                    .containsExactly("busy");
            harness.sendRange("quiet", 3, 4);
            harness.pass(Duration.ofMinutes(2));
            assertThat(harness.events())
                    .map(Harness::fields)
                    .singleElement()
                    .satisfies(event ->
                            assertThat(event).containsEntry("kind", "silent").containsEntry("step", "3"));
        }
    }
}
