package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Groups and windows on a real broker. Their estimates must be those of {@code filter}, to the bit. */
class GroupServiceTest extends OnOneBroker {
    private static final String YAML = """
            input: {series: id}
            windows: [{match: "flow{*", every: 7s, take: [sum, p90], idleAfter: 1h}]
            groups: [{name: pump, by: [site], values: [flow, current, pressure], every: 2s, maxAge: 10s, idleAfter: 1h}]
            series: [{match: "pump*", model: auto-joint}, {model: auto-level}]
            """;

    private static final List<String> MEMBERS = List.of("flow", "current", "pressure");

    private final List<String> sent = new ArrayList<>();

    @BeforeEach
    void forgetWhatWasSent() {
        sent.clear();
    }

    /** Each member has a partition and a pace of its own, and sends its whole stretch before the next does. Flow has no key, and is spread. */
    private void send(String topic, int from, int to) {
        for (int member = 0; member < MEMBERS.size(); member++) {
            SplittableRandom random = new SplittableRandom(31L * from + member);
            for (int second = from; second < to; second++) {
                String name = MEMBERS.get(member) + "{site=north}";
                if (second % (1 + 2 * member) == 0) {
                    String tick = "{\"id\": \"%s\", \"time\": %d, \"value\": %s}"
                            .formatted(
                                    name,
                                    1_600_000_000 + second,
                                    Math.sin(second / 50.0) + 0.1 * random.nextGaussian());
                    sent.add(tick);
                    Future<?> unused = producer.send(
                            member == 0
                                    ? new ProducerRecord<>(topic, second / 20 % 4, null, tick)
                                    : new ProducerRecord<>(topic, member, name, tick));
                }
            }
        }
        producer.flush();
    }

    /** The service keeps open the last windows, which {@code filter} closes at the end. */
    private void assertSameAsFilter(Deployment deployment, int seconds) {
        send(deployment.input(), seconds, seconds + 60);
        Map<String, List<String>> expected = new TreeMap<>();
        for (String line : Commands.pipe(
                        String.join("\n", sent), "filter", "--strict", "--config", deployment.config(), "-")
                .lines()) {
            if (Instant.parse(column(List.of(line), "time").get(0)).getEpochSecond() < 1_600_000_000 + seconds) {
                expected.computeIfAbsent(column(List.of(line), "series").get(0), any -> new ArrayList<>())
                        .add(line);
            }
        }
        assertThat(expected.get("pump{site=north}")).hasSize(seconds / 2);
        expected.forEach((series, lines) -> {
            await().atMost(Child.PATIENCE)
                    .until(() -> deployment
                                    .committed()
                                    .getOrDefault(series, List.of())
                                    .size()
                            >= lines.size());
            Deployment.assertSame(
                    Map.of(series, deployment.committed().get(series).subList(0, lines.size())), Map.of(series, lines));
        });
        assertThat(deployment.committed().get("")).isEmpty();
    }

    @Test
    void membersOnDifferentPartitionsAreJoinedFromABacklogAndLive() throws IOException {
        createTopic("joined-in", 4, Map.of());
        send("joined-in", 0, 1001);
        try (Deployment deployment = deploy("joined", YAML)) {
            deployment.launch("a");
            deployment.awaitCount(490);
            for (int from = 1001; from < 1400; from += 57) {
                send("joined-in", from, from + 57);
            }
            assertSameAsFilter(deployment, 1400);
        }
    }

    @Test
    @Tag("slow")
    void killsAndRebalancesInTheMiddleOfWindowsChangeNoBit() throws IOException {
        createTopic("shaken-in", 4, Map.of());
        send("shaken-in", 0, 40_001);
        try (Deployment deployment = deploy("shaken", YAML)) {
            Child[] instances = {deployment.launch("0"), null};
            for (int round = 0; round < 3; round++) {
                deployment.awaitCount(1 + 12_000 * round);
                send("shaken-in", 40_001 + 3333 * round, 40_001 + 3333 * (round + 1));
                // The first round adds an instance, and the others kill one.
                Optional.ofNullable(instances[1 - round % 2]).ifPresent(Child::close);
                instances[1 - round % 2] = deployment.launch(String.valueOf(1 - round % 2));
            }
            assertSameAsFilter(deployment, 50_000);
        }
    }

    @Test
    @Tag("slow")
    void trafficThatStopsGivesEmptyWindowsWithAndWithoutARepartition() throws IOException {
        for (String by : List.of("", "by: [], ")) {
            String name = by.isEmpty() ? "keyed" : "shuffled";
            createTopic(name + "-in", 4, Map.of());
            send(name + "-in", 1, "requests", 0, 50);
            try (Deployment deployment =
                    deploy(name, "windows: [{" + by + "every: 200ms, take: count, idleAfter: 2s}]")) {
                deployment.launch("a");
                deployment.awaitCount(20);
                assertThat(observed(deployment.committed().get("requests")))
                        .endsWith(0, 0, 0)
                        .satisfies(counts -> assertThat(
                                        counts.stream().mapToInt(count -> count).sum())
                                .isEqualTo(50));
            }
        }
    }
}
