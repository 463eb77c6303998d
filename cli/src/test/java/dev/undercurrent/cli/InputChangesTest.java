package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Topics, producers and clusters that change under a pipeline's state. */
@Tag("slow")
class InputChangesTest extends OnOneBroker {
    private static String rows(int time) {
        return IntStream.range(0, 20)
                .mapToObj(series -> "s" + series + "," + time + ",1\n")
                .collect(Collectors.joining("", "series,time,value\n", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"at_least_once", "exactly_once_v2"})
    void anInputThatIsCreatedAgainAndRefilledDuringAStallLosesNoTick(String guarantee) throws IOException {
        try (Deployment deployment = deploy(guarantee, LEVEL)) {
            deployment.configure(LEVEL, "", "processing.guarantee: " + guarantee + ", session.timeout.ms: 60000");
            Child service = deployment.launch("a").awaitOutput("is running");
            send(deployment.input(), 0, "s", 0, 50);
            deployment.awaitCount(50);

            service.signal("STOP");
            recreate(deployment.input());
            send(deployment.input(), 0, "s", 50, 300);
            // The service compares the ids once a second.
            Child.sleep(1000);
            service.signal("CONT");
            List<String> estimates = deployment.finish(300).get("s");
            assertThat(observed(estimates)).isEqualTo(range(0, 300));
            assertThat(column(estimates, "step")).endsWith("299");
            assertThat(service.output()).contains("was deleted and created again");
        }
    }

    @Test
    void addedPartitionsStopAKeyedPipelineAtOnceWithARemedyThatKeepsItsState() throws IOException {
        try (Deployment deployment = deploy("wider", LEVEL)) {
            Child service = deployment.launch("a").awaitOutput("is running");
            Commands.pipe(rows(1), "send", "--partitioner", "crc32", "-c", deployment.config(), "-");
            deployment.awaitCount(20);
            done(admin.createPartitions(Map.of("wider-in", NewPartitions.increaseTo(6)))
                    .all());
            await().atMost(Duration.ofSeconds(30)).until(() -> !service.alive());
            assertThat(service.awaitExit()).isEqualTo(2);
            assertThat(service.output()).contains("set topics.repartition to 4").doesNotContain("StreamsResetter");

            assertThat(service.output()).contains("topics.partitioner");
            deployment.configure(LEVEL, "repartition: 4, partitioner: crc32", "");
            deployment.launch("a");
            Commands.pipe(rows(2), "send", "--partitioner", "crc32", "-c", deployment.config(), "-");
            assertThat(deployment.finish(40).values().stream()
                            .filter(estimates -> column(estimates, "step").equals(List.of("0", "1"))))
                    .hasSize(20);
        }
    }

    @Test
    void aKeylessPipelineTakesAddedPartitionsWithNoTickLate() throws IOException {
        try (Deployment deployment = deploy("keyless", LEVEL + "input: {series: id}\n")) {
            deployment.launch("a").awaitOutput("is running");
            int sent = 0;
            for (int partitions = 4; partitions <= 6; partitions++) {
                if (partitions > 4) {
                    done(admin.createPartitions(Map.of("keyless-in", NewPartitions.increaseTo(partitions)))
                            .all());
                }
                int count = partitions;
                await().until(() -> producerSees("keyless-in", count));
                for (int end = sent + 60; sent < end; sent++) {
                    done(producer.send(new ProducerRecord<>(
                            "keyless-in",
                            count - 1 - sent % count,
                            null,
                            "{\"id\": \"s\", \"time\": %d, \"value\": %d}".formatted(1_600_000_000 + sent, sent))));
                    LockSupport.parkNanos(Duration.ofMillis(30).toNanos());
                }
                deployment.awaitCount(sent - 20);
            }
            assertThat(observed(deployment.finish(sent).get("s"))).isEqualTo(range(0, sent));
        }
    }

    @Test
    void aChangelogThatIsCreatedAgainStopsTheService() throws IOException {
        try (Deployment deployment = deploy("emptied", LEVEL)) {
            Child service = deployment.launch("a").awaitOutput("is running");
            send("emptied-in", 0, "s", 0, 5);
            deployment.awaitCount(5);
            awaitNoteOfSeries(deployment, "emptied");
            service.signal("STOP");
            recreate("emptied-series-changelog");
            service.signal("CONT");
            assertThat(service.awaitExit()).isEqualTo(2);
            assertThat(service.output()).contains("which held the state, was deleted and created again");
        }
    }

    /** Waits until the instance "a" has noted that it holds series, and returns the folder of its state. */
    private Path awaitNoteOfSeries(Deployment deployment, String application) {
        Path own = deployment
                .dataDirectory("a")
                .resolve(Path.of("state", done(admin.describeCluster().clusterId()), application));
        await().atMost(Child.PATIENCE).until(() -> Files.exists(own.resolve("has-series")));
        return own;
    }

    private boolean producerSees(String topic, int partitions) {
        producer.close();
        producer = newProducer();
        return producer.partitionsFor(topic).size() == partitions;
    }

    @Test
    void producersThatHashDifferentlyAreNamedAndSendCanMatchThem() throws IOException {
        try (Deployment deployment = deploy("hashed", LEVEL)) {
            Child service = deployment.launch("a");
            String url = Http.url(service);
            Commands.pipe(rows(1), "send", "--partitioner", "crc32", "-c", deployment.config(), "-");
            for (int series = 0; series < 20; series++) {
                java.util.zip.CRC32 librdkafka = new java.util.zip.CRC32();
                librdkafka.update(("s" + series).getBytes(UTF_8));
                done(producer.send(new ProducerRecord<>(
                        "hashed-in", (int) (librdkafka.getValue() % 4), "s" + series, "{\"time\": 2, \"value\": 1}")));
            }
            deployment.awaitCount(40);
            assertThat(Http.metric(url, "undercurrent_split_series_total")).isZero();

            Commands.pipe(rows(3), "send", "-c", deployment.config(), "-");
            long begunAgain = deployment.finish(60).values().stream()
                    .filter(estimates -> column(estimates, "step").equals(List.of("0", "1", "0")))
                    .count();
            assertThat(Http.metric(url, "undercurrent_split_series_total"))
                    .isPositive()
                    .isEqualTo((double) begunAgain);
            assertThat(service.output())
                    .contains("has begun it again at step 0", "--partitioner", "topics.repartition");
        }
    }

    @Test
    void stateWhoseChangelogIsNotInTheClusterStopsTheStartUntilItIsDeleted() throws IOException {
        Path otherFolder = Files.createDirectories(folder.resolve("other"));
        try (Deployment deployment = deploy("stranded", LEVEL);
                TestBroker other = TestBroker.start(otherFolder)) {
            Child first = deployment.launch("a").awaitOutput("is running");
            send("stranded-in", 0, "s", 0, 5);
            deployment.awaitCount(5);
            Path own = awaitNoteOfSeries(deployment, "stranded");
            first.close();

            try (Deployment moved = new Deployment(folder, other.address(), "stranded", "stranded-in", LEVEL)) {
                for (int start = 0; start < 2; start++) {
                    Child refused = moved.launch("a");
                    assertThat(refused.awaitExit()).isEqualTo(2);
                    assertThat(refused.output())
                            .contains("is another one", "--bootstrap-servers", "delete " + own)
                            .doesNotContain("u000a");
                }
            }
            deployment.configure(LEVEL, "", "");
            assertThat(deployment.launch("a").awaitOutput("is running").stop()).isZero();

            // An earlier release leaves no note, so its stores have to be read.
            Files.delete(own.resolve("has-series"));
            done(admin.deleteTopics(List.of("stranded-series-changelog")).all());
            Child refused = deployment.launch("a");
            assertThat(refused.awaitExit()).isEqualTo(2);
            assertThat(refused.output()).contains("no longer has its changelog");
            Utils.delete(own.toFile());
            deployment.launch("a").awaitOutput("is running");
        }
    }
}
