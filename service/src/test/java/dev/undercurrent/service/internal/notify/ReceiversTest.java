package dev.undercurrent.service.internal.notify;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What Alertmanager and Slack are sent. */
class ReceiversTest {
    private record Alert(Map<?, ?> labels, Instant start, Instant end) {}

    private static List<Alert> alerts(List<Rig.Request> requests) {
        return requests.stream()
                .map(request -> Rig.fields("{\"alerts\":" + request.body() + "}"))
                .flatMap(fields -> ((List<?>) requireNonNull(fields.get("alerts"))).stream())
                .map(alert -> (Map<?, ?>) alert)
                .map(alert -> new Alert(
                        (Map<?, ?>) requireNonNull(alert.get("labels")),
                        Instant.parse(String.valueOf(alert.get("startsAt"))),
                        Instant.parse(String.valueOf(alert.get("endsAt")))))
                .toList();
    }

    private static List<String> texts(Rig rig) {
        return rig.taken.stream()
                .map(request -> String.valueOf(Rig.fields(request.body()).get("text")))
                .toList();
    }

    @Test
    void anAlertIsKeptFiringAcrossARestartUntilItsClosing() throws IOException, InterruptedException {
        try (Rig rig = new Rig("alertmanager")) {
            rig.start();
            Incident opened = rig.open("a", rig.now);
            rig.passSeconds(61);
            assertThat(rig.taken).hasSize(3).allMatch(request -> request.uri().equals("/hook/api/v2/alerts?a=b"));
            assertThat(rig.count("sent")).isEqualTo(1);
            rig.start();
            assertThat(alerts(rig.taken))
                    .hasSize(4)
                    .allMatch(alert -> alert.end().isAfter(rig.now.plus(Duration.ofHours(12))));

            rig.close(opened, rig.now);
            rig.start();
            rig.passSeconds(61);

            List<Alert> all = alerts(rig.taken);
            assertThat(all)
                    .hasSize(5)
                    .allMatch(alert -> alert.labels().equals(all.get(0).labels()));
            assertThat(all.get(4).end()).isBefore(rig.taken.get(4).at());
        }
    }

    @Test
    void anInstanceThatMayHaveLostItsPartitionFiresNothingAgain() throws IOException, InterruptedException {
        try (Rig rig = new Rig("alertmanager")) {
            rig.start();
            rig.open("a", rig.now);
            rig.passSeconds(1);
            rig.commitsFail = true;
            rig.passSeconds(31);
            rig.open("b", rig.now);
            rig.passSeconds(31);
            assertThat(rig.taken).hasSize(1);

            rig.commitsFail = false;
            rig.passSeconds(1);

            assertThat(alerts(rig.taken))
                    .extracting(alert -> String.valueOf(alert.labels().get("series")))
                    .containsExactly("a", "a", "b");
        }
    }

    @Test
    void labelsAndTimesAreValidWhateverTheTagsAndTheClock() throws IOException, InterruptedException {
        try (Rig rig = new Rig("alertmanager")) {
            rig.start();
            Instant ahead = rig.now.plus(Duration.ofHours(3));
            Map<String, String> tags =
                    Map.of("host", "w\"1", "a.b", "x", "__name__", "x", "severity", "x", "direction", "x", "empty", "");
            rig.close(rig.write(rig.opening("cpu", Event.Kind.SILENT, ahead), tags), ahead);
            rig.write(rig.opening("cpu", Event.Kind.SILENT, ahead), Map.of());
            rig.pass(Duration.ZERO);

            List<Alert> all = alerts(rig.taken);
            assertThat(all.get(0).labels())
                    .isEqualTo(Map.of(
                            "alertname", "UndercurrentIncident",
                            "incident_id", "id0",
                            "series", "cpu",
                            "kind", "silent",
                            "severity", "warning",
                            "host", "w\"1"));
            assertThat(all)
                    .allMatch(alert ->
                            !alert.start().isAfter(rig.now) && !alert.start().isAfter(alert.end()));
            assertThat(all.get(1).end()).isBefore(rig.now);
            assertThat(all.get(2).labels()).isNotEqualTo(all.get(1).labels());
        }
    }

    @Test
    void oneRefusedAlertDoesNotTakeItsBatchWithIt() throws IOException, InterruptedException {
        try (Rig rig = new Rig("alertmanager")) {
            rig.start();
            rig.status = body -> body.contains("host6") ? 400 : 200;
            IntStream.range(0, 10).forEach(host -> rig.open("host" + host, rig.now));
            rig.passSeconds(1);

            assertThat(alerts(rig.taken)).hasSize(9);
            assertThat(rig.count("refused")).isEqualTo(1);
        }
    }

    @Test
    void aNameStaysTextInSlack() throws IOException, InterruptedException {
        try (Rig rig = new Rig("slack")) {
            rig.start();
            rig.open("<!channel> & *b*\n", rig.now);
            rig.passSeconds(2);

            assertThat(texts(rig))
                    .singleElement()
                    .asString()
                    .startsWith("[warning] &lt;!channel&gt; &amp; *b*")
                    .endsWith("is in trouble. (incident id0)")
                    .doesNotContain("\n");
            assertThat(rig.taken.get(0).body()).contains("\"mrkdwn\":false");
        }
    }

    @Test
    void aStormIsOneMessageAndSoIsItsEnd() throws IOException, InterruptedException {
        try (Rig rig = new Rig("slack")) {
            rig.start();
            List<Incident> storm = IntStream.range(0, 200)
                    .mapToObj(host -> rig.open("host" + host, rig.now))
                    .toList();
            rig.passSeconds(5);
            storm.forEach(opened -> rig.close(opened, rig.now));
            rig.passSeconds(5);

            assertThat(texts(rig)).hasSize(2);
            assertThat(texts(rig).get(0)).startsWith("200 incidents opened.").endsWith("host22, and 177 more.");
            assertThat(texts(rig).get(1)).startsWith("200 incidents closed.");
        }
    }

    @Test
    void aStormThatTricklesInIsAFewMessagesAndTheNextIncidentIsPrompt() throws IOException, InterruptedException {
        try (Rig rig = new Rig("slack")) {
            rig.start();
            for (int host = 0; host < 200; host++) {
                rig.open("host" + host, rig.now);
                rig.pass(Duration.ofMillis(300));
            }
            rig.passSeconds(90);
            assertThat(rig.count("sent")).isEqualTo(200);
            assertThat(rig.taken).hasSizeLessThan(10);
            for (int k = 1; k < rig.taken.size(); k++) {
                assertThat(rig.taken.get(k).at())
                        .isAfterOrEqualTo(rig.taken.get(k - 1).at().plusSeconds(1));
            }

            for (String series : List.of("next", "last")) {
                rig.open(series, rig.now);
                rig.passSeconds(2);
            }

            assertThat(rig.count("sent")).isEqualTo(202);
        }
    }
}
