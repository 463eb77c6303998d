package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.undercurrent.cli.internal.send.TickSender;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicTail;
import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many series in a small heap, and one series for a long time. */
@Tag("soak")
class SoakTest {
    private static final String RULES = """
            kafka: {bootstrap.servers: '%s', compression.type: lz4}
            series: [{model: {type: stochastic-volatility, mu: 0, phi: 0.975, sigma: 0.165}, filter: {particles: 200}}]
            """;

    @TempDir
    Path folder;

    /** The service's live heap, resident memory and local store, in MB, after each round of ticks. */
    private List<long[]> soak(int series, int rounds, int ticksEach) throws IOException, InterruptedException {
        List<long[]> footprints = new ArrayList<>();
        try (TestBroker broker = TestBroker.start(folder);
                Cluster cluster = new Cluster(Map.of("bootstrap.servers", broker.address()));
                TickSender sender = new TickSender(cluster, "observations");
                Child service = new Child(
                        folder,
                        List.of("-Xmx512m"),
                        "run",
                        "--data-dir",
                        folder.resolve("service"),
                        "--http-port",
                        0,
                        "-c",
                        Files.writeString(folder.resolve("soak.yaml"), RULES.formatted(broker.address())))) {
            String url = Http.url(service);
            SplittableRandom random = new SplittableRandom(1);
            for (int round = 1; round <= rounds; round++) {
                for (int tick = 0; tick < series * ticksEach; tick++) {
                    sender.send("series-" + tick % series, Tick.of(random.nextGaussian()));
                }
                long sent = sender.flush();
                await().atMost(Duration.ofMinutes(20))
                        .pollInterval(Duration.ofSeconds(1))
                        .until(() -> Http.metric(url, "undercurrent_ticks_total") >= (double) sent);
                output(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        String.valueOf(service.pid()),
                        "GC.run");
                footprints.add(new long[] {
                    (long) Http.metric(url, "jvm_memory_used_bytes{area=\"heap\"") >> 20,
                    Long.parseLong(output("ps", "-o", "rss=", "-p", String.valueOf(service.pid()))) >> 10,
                    Long.parseLong(output(
                                            "du",
                                            "-sk",
                                            folder.resolve("service/state").toString())
                                    .replaceFirst("(?s)\\s.*", ""))
                            >> 10
                });
                System.out.println("FIGURE " + series + " series, " + sent + " ticks: heap, resident, store (MB) "
                        + Arrays.toString(footprints.get(round - 1)));
            }
            assertThat(Http.metric(url, "undercurrent_active_series")).isEqualTo(series);
            assertThat(service.output()).doesNotContain("WARN", "ERROR");
        }
        return footprints;
    }

    private static String output(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        process.waitFor();
        return output;
    }

    @Test
    void aHundredThousandSeriesRunInHalfAGigabyteOfHeap() throws IOException, InterruptedException {
        assertThat(soak(100_000, 2, 5)).allMatch(footprint -> footprint[0] < 400 && footprint[1] < 1300);
    }

    /** The changelog is left uncompacted, as a busy one mostly is, and a tick waits for the new process. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHundredThousandSeriesAreBackAfterAKill(boolean transactional) throws IOException {
        int series = 100_000;
        try (TestBroker broker = TestBroker.start(folder);
                Cluster cluster = new Cluster(Map.of("bootstrap.servers", broker.address()));
                TickSender sender = new TickSender(cluster, "observations")) {
            Path config = Files.writeString(
                    folder.resolve("kill.yaml"),
                    RULES.formatted(broker.address())
                            .replace("lz4", "lz4, enable.transactional.statestores: " + transactional));
            int port = Ports.anyFree();
            String url = "http://127.0.0.1:" + port;
            Supplier<Child> launch = () -> new Child(
                    folder,
                    List.of("-Xmx512m"),
                    "run",
                    "-c",
                    config,
                    "--data-dir",
                    folder.resolve("service"),
                    "--http-port",
                    port);
            try (Child first = launch.get()) {
                first.awaitOutput("is running");
                IntStream.range(0, 5 * series)
                        .forEach(tick -> sender.send("series-" + tick % series, Tick.of(tick % 7 - 3.5)));
                long sent = sender.flush();
                await().atMost(Duration.ofMinutes(20))
                        .pollInterval(Duration.ofSeconds(1))
                        .until(() -> Http.metric(url, "undercurrent_ticks_total") >= (double) sent);
            }
            try (TopicTail output = new TopicTail(cluster, "estimates", 1)) {
                long start = System.nanoTime();
                output.poll();
                sender.send("after", Tick.of(1));
                Set<String> answers = ConcurrentHashMap.newKeySet();
                try (Child second = launch.get()) {
                    await().atMost(Duration.ofMinutes(5))
                            .pollInterval(Duration.ofMillis(10))
                            .ignoreExceptions()
                            .until(() -> {
                                answers.add(Http.get(url + "/ready").body());
                                return StreamSupport.stream(output.poll().spliterator(), false)
                                        .anyMatch(record -> new String(record.key(), UTF_8).equals("after"));
                            });
                    System.out.println(
                            "FIGURE seconds from a kill to new output, with transactional stores " + transactional
                                    + ": " + (double) (System.nanoTime() - start) / 1e9 + "\n" + second.output());
                    assertThat(Http.metric(url, "undercurrent_active_series")).isPositive();
                    if (!transactional) {
                        assertThat(answers)
                                .anyMatch(answer -> answer.matches("restoring state: \\d+% of \\d+ records.*\n"));
                        assertThat(second.output()).contains("The service is restoring state");
                    }
                }
            }
        }
    }

    @Test
    void oneSeriesRunsTenMillionTicksInFlatMemoryAndStore() throws IOException, InterruptedException {
        List<long[]> footprints = soak(1, 10, 1_000_000);
        long[] early = footprints.get(2);
        long[] late = footprints.get(9);
        assertThat(late[0]).isLessThan(early[0] + 16);
        assertThat(late[1]).isLessThan(early[1] * 5 / 4);
        assertThat(late[2]).isLessThan(early[2] + 32);
    }

    /** Each partition has a quarter of the history, so nearly every tick has to wait for those of another. */
    @Test
    void aKeylessBacklogOfTenMillionIsMergedInASmallHeap() throws IOException {
        int ticks = 10_000_000;
        try (TestBroker broker = TestBroker.start(folder);
                Cluster cluster =
                        new Cluster(Map.of("bootstrap.servers", broker.address(), "compression.type", "lz4"));
                Producer<String, byte[]> producer = cluster.clients().producer()) {
            cluster.ensureTopics(4, "observations");
            for (int tick = 0; tick < ticks; tick++) {
                String json = "{\"id\":\"s" + tick % 1000 + "\",\"time\":" + (1_600_000_000 + tick / 1000)
                        + ",\"value\":" + tick % 7 + "}";
                Future<?> unused = producer.send(
                        new ProducerRecord<>("observations", tick / (ticks / 4), null, json.getBytes(UTF_8)));
            }
            producer.flush();
            Path config = Files.writeString(
                    folder.resolve("merge.yaml"),
                    "kafka: {bootstrap.servers: '" + broker.address()
                            + "', compression.type: lz4}\ninput: {series: id}\n" + OnOneBroker.LEVEL);
            try (Child service = new Child(
                    folder,
                    List.of("-Xmx256m"),
                    "run",
                    "-c",
                    config,
                    "--data-dir",
                    folder.resolve("service"),
                    "--http-port",
                    0)) {
                String url = Http.url(service);
                await().atMost(Duration.ofMinutes(30))
                        .pollInterval(Duration.ofSeconds(1))
                        .until(() -> Http.metric(url, "undercurrent_ticks_total")
                                        + Http.metric(url, "undercurrent_rejections_total")
                                >= ticks);
                assertThat(Http.metric(url, "undercurrent_rejections_total"))
                        .as(service.output())
                        .isZero();
            }
        }
    }

    @Test
    void aKeylessBacklogOfVeryManySeriesGivesEstimatesWhileItIsReadAndFitsInASmallHeap() throws IOException {
        int hosts = 150_000;
        int rounds = 4;
        try (TestBroker broker = TestBroker.start(folder);
                Cluster cluster = new Cluster(Map.of("bootstrap.servers", broker.address()));
                Producer<String, byte[]> producer = cluster.clients().producer()) {
            cluster.ensureTopics(4, "observations");
            for (int line = 0; line < rounds * hosts; line++) {
                String text = "cpu,host=host-%d user=%d,system=%d,idle=%d %d000000000"
                        .formatted(line % hosts, line % 7, line % 11, line % 13, 1_700_000_000 + 10 * (line / hosts));
                Future<?> unused =
                        producer.send(new ProducerRecord<>("observations", line / 23 % 4, null, text.getBytes(UTF_8)));
            }
            producer.flush();
            Path config = Files.writeString(
                    folder.resolve("hosts.yaml"),
                    "kafka: {bootstrap.servers: '" + broker.address()
                            + "'}\ninput: {format: influx}\nseries: [{model: auto-level}]");
            try (Child service = new Child(
                            folder,
                            List.of("-Xmx512m"),
                            "run",
                            "-c",
                            config,
                            "--data-dir",
                            folder.resolve("service"),
                            "--http-port",
                            0);
                    Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
                String url = Http.url(service);
                await().atMost(Child.PATIENCE).until(() -> Http.metric(url, "undercurrent_ticks_total") > 0);
                assertThat(OnOneBroker.done(admin.listConsumerGroupOffsets("undercurrent")
                                        .partitionsToOffsetAndMetadata())
                                .entrySet()
                                .stream()
                                .filter(offset -> offset.getKey().topic().endsWith("-repartition"))
                                .mapToLong(offset -> offset.getValue().offset())
                                .sum())
                        .isLessThan(3L * hosts * (rounds - 1));
                await().atMost(Duration.ofMinutes(30))
                        .pollInterval(Duration.ofSeconds(1))
                        .until(() -> Http.metric(url, "undercurrent_ticks_total")
                                        + Http.metric(url, "undercurrent_rejections_total")
                                >= 3 * hosts * rounds);
                assertThat(Http.metric(url, "undercurrent_rejections_total"))
                        .as(service.output())
                        .isZero();
            }
        }
    }
}
