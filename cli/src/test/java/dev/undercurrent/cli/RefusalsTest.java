package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Topics whose settings refuse records. */
@Tag("slow")
class RefusalsTest extends OnOneBroker {
    private static final String OLDEST = "message.timestamp.before.max.ms";

    private void sendOldAndKeyless(String topic) {
        long yesterday = System.currentTimeMillis() - Duration.ofDays(1).toMillis();
        done(producer.send(new ProducerRecord<>(topic, 0, yesterday, "s", "{\"value\": 1}")));
        done(producer.send(new ProducerRecord<>(topic, 0, yesterday, null, "{\"value\": 1}")));
    }

    private void set(String topic, String key, String value) {
        done(admin.incrementalAlterConfigs(Map.of(
                        new ConfigResource(ConfigResource.Type.TOPIC, topic),
                        List.of(new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET))))
                .all());
    }

    @Test
    void demandsThatTheTopicsHaveAtTheStartAreMetWithNoFailure() throws IOException {
        createTopic("strict-out", 1, Map.of(OLDEST, "60000"));
        createTopic("strict-bad", 1, Map.of(OLDEST, "60000", "cleanup.policy", "compact"));
        try (Deployment deployment = deploy("strict", LEVEL)) {
            deployment.configure(LEVEL, "", "topic." + OLDEST + ": 60000");
            Child service = deployment.launch("a").awaitOutput("is running");
            sendOldAndKeyless("strict-in");

            Map<String, List<String>> committed = deployment.finish(2);
            assertThat(committed.get("").get(0)).startsWith(Arrays.toString("strict-in-0-1".getBytes(UTF_8)));
            assertThat(Instant.parse(column(committed.get("s"), "time").get(0)))
                    .isBefore(Instant.now().minus(Duration.ofHours(23)));
            assertThat(service.output()).contains("strict-bad is compacted").doesNotContain("failed");
        }
    }

    @Test
    void demandsThatComeLaterAreLearnedFromTheRefusal() throws IOException {
        try (Deployment deployment = deploy("later", LEVEL)) {
            Child service = deployment.launch("a").awaitOutput("is running");
            set("later-bad", "cleanup.policy", "compact");
            Stream.of("later-out", "later-bad", "later-series-changelog").forEach(topic -> set(topic, OLDEST, "60000"));
            sendOldAndKeyless("later-in");
            sendOldAndKeyless("later-in");

            assertThat(deployment.finish(4).get("s")).hasSize(2);
            assertThat(service.output())
                    .contains("later-bad is compacted", "later-out limits timestamps")
                    .doesNotContain("\tat ");
            assertThat(Http.metric(Http.url(service), "undercurrent_lost_transactions_total"))
                    .isPositive();
        }
    }

    @Test
    void anyOtherRefusalStopsTheServiceWithTheBrokersWordsThoughAnotherThreadCommits() throws IOException {
        try (Deployment deployment = deploy("refused", LEVEL)) {
            deployment.configure(LEVEL, "repartition: 4", "num.stream.threads: 2, topic." + OLDEST + ": 60000");
            Child service = deployment.launch("a").awaitOutput("is running");
            sendOldAndKeyless("refused-in");
            await().atMost(Child.PATIENCE).until(() -> {
                IntStream.range(1, 4).forEach(partition -> send("refused-in", partition, "busy" + partition, 0, 1));
                return !service.alive();
            });

            assertThat(service.awaitExit()).isEqualTo(1);
            assertThat(service.output())
                    .containsPattern("Stopped after 5 failures.* refused-by-series-repartition: .*[Tt]imestamp");
        }
    }

    @Test
    void anEstimateThatIsTooLargeStopsTheServiceWithItsSizeAndIsNotLost() throws IOException {
        createTopic("tiny-out", 1, Map.of("max.message.bytes", "200"));
        try (Deployment deployment = deploy("tiny", LEVEL)) {
            Child service = deployment.launch("a").awaitOutput("is running");
            send("tiny-in", 0, "s", 0, 1);

            assertThat(service.awaitExit()).isEqualTo(1);
            assertThat(service.output())
                    .containsPattern("Stopped: .* tiny-out: .* has \\d{3} bytes.* max.message.bytes");

            set("tiny-out", "max.message.bytes", "10000");
            deployment.launch("a");
            assertThat(deployment.finish(1).get("s")).hasSize(1);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRejectionThatIsTooLargeForItsTopicKeepsItsStart(boolean knownAtTheStart) throws IOException {
        String name = "small-" + knownAtTheStart;
        createTopic(name + "-bad", 1, knownAtTheStart ? Map.of("max.message.bytes", "10000") : Map.of());
        try (Deployment deployment = deploy(name, LEVEL)) {
            Child service = deployment.launch("a").awaitOutput("is running");
            set(name + "-bad", "max.message.bytes", "10000");
            // The limit is on compressed bytes, so the letters are random.
            String large = new Random(1)
                    .ints(30_000, 'a', 'z')
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining());
            done(producer.send(new ProducerRecord<>(name + "-in", 0, "s", large)));

            assertThat(deployment.finish(1).get("").get(0))
                    .contains(Arrays.toString(large.substring(0, 4096).getBytes(UTF_8)) + " true unreadable");
            assertThat(service.output().contains("takes only small records")).isNotEqualTo(knownAtTheStart);
        }
    }
}
