package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicTail;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** One application on a test broker: its instances, and all that it has committed. */
final class Deployment implements AutoCloseable {
    private final Path folder;
    private final String servers;
    private final String name;
    private final String input;
    private final Path config;
    private final Cluster cluster;
    private final List<Child> children = new ArrayList<>();
    private final Thread reader;
    private final Map<String, List<String>> estimates = new TreeMap<>();
    private final List<String> rejections = new ArrayList<>();
    private volatile boolean reading = true;
    private int count;

    /** The estimates so far, which are read with less delay than rejections. */
    synchronized int estimateCount() {
        return count - rejections.size();
    }

    Deployment(Path folder, String servers, String name, String input, String yaml) throws IOException {
        this.folder = folder;
        this.servers = servers;
        this.name = name;
        this.input = input;
        config = folder.resolve(name + ".yaml");
        configure(yaml, "", "");
        cluster = new Cluster(Map.of("bootstrap.servers", servers));
        reader = new Thread(this::read);
        reader.start();
    }

    /** Rewrites the configuration, with more entries for its topics and kafka sections. */
    void configure(String yaml, String topics, String kafka) throws IOException {
        Path draft = folder.resolve(name + ".draft");
        Files.writeString(
                draft,
                yaml
                        + "\ntopics: {input: %s, output: %s-out, rejected: %s-bad, %s}\nkafka: {bootstrap.servers: '%s', application.id: %s, %s}\n"
                                .formatted(input, name, name, topics, servers, name, kafka));
        Files.move(draft, config, StandardCopyOption.ATOMIC_MOVE);
    }

    String input() {
        return input;
    }

    Path config() {
        return config;
    }

    Path dataDirectory(String instance) {
        return folder.resolve(name + "-" + instance);
    }

    Child launch(String instance) {
        return launch(instance, Child.quickStart("-Xmx512m"));
    }

    /** Starts an instance with just these options for its JVM, as a test of its speed or its memory needs. */
    Child launch(String instance, List<String> javaOptions) {
        return launch(instance, javaOptions, 0);
    }

    /** Starts an instance that tells the others where it listens. */
    Child launchAnnounced(String instance, String yaml, int port) throws IOException {
        configure(yaml, "", "application.server: '127.0.0.1:" + port + "'");
        return launch(instance, Child.quickStart("-Xmx512m"), port);
    }

    private Child launch(String instance, List<String> javaOptions, int httpPort) {
        children.add(new Child(
                folder,
                javaOptions,
                "run",
                "--config",
                config,
                "--data-dir",
                dataDirectory(instance),
                "--http-port",
                httpPort));
        return children.get(children.size() - 1);
    }

    private void read() {
        try (TopicTail output = new TopicTail(cluster, name + "-out", Long.MAX_VALUE);
                TopicTail rejected = new TopicTail(cluster, name + "-bad", Long.MAX_VALUE)) {
            for (int round = 0; reading; round++) {
                output.poll().forEach(this::addEstimate);
                if (round % 5 == 0) {
                    rejected.poll().forEach(this::addRejection);
                }
            }
        }
    }

    private synchronized void addEstimate(ConsumerRecord<byte[], byte[]> record) {
        estimates
                .computeIfAbsent(new String(record.key(), UTF_8), series -> new ArrayList<>())
                .add(new String(record.value(), UTF_8));
        count++;
    }

    private synchronized void addRejection(ConsumerRecord<byte[], byte[]> record) {
        StringJoiner text =
                new StringJoiner(" ").add(Arrays.toString(record.key())).add(Arrays.toString(record.value()));
        record.headers().forEach(header -> text.add(new String(header.value(), UTF_8)));
        rejections.add(text.toString());
        count++;
    }

    /** The committed estimates and rejections so far. */
    synchronized int count() {
        return count;
    }

    void awaitCount(int atLeast) {
        awaitAtLeast(this::count, atLeast);
    }

    void awaitEstimates(int atLeast) {
        awaitAtLeast(this::estimateCount, atLeast);
    }

    /** Waits for as long as the count keeps rising, since a busy machine is slow and not stuck. */
    private void awaitAtLeast(IntSupplier counter, int atLeast) {
        for (int reached = counter.getAsInt(); reached < atLeast; reached = counter.getAsInt()) {
            int before = reached;
            await().atMost(Child.PATIENCE)
                    .pollInterval(Duration.ofMillis(10))
                    .untilAsserted(() -> assertThat(counter.getAsInt())
                            .as(() -> children.stream()
                                    .skip(Math.max(0, children.size() - 3))
                                    .map(Child::output)
                                    .collect(Collectors.joining("\n---\n")))
                            .isGreaterThan(before));
        }
    }

    /** What was committed: each series' estimates in order, and the rejections under the empty name. */
    synchronized Map<String, List<String>> committed() {
        Map<String, List<String>> all = new TreeMap<>();
        estimates.forEach((series, list) -> all.put(series, List.copyOf(list)));
        all.put("", rejections.stream().sorted().toList());
        return all;
    }

    /** Waits for that many records, and a while longer to see that no more come. */
    Map<String, List<String>> finish(int records) {
        awaitCount(records);
        await().during(Duration.ofMillis(1500)).until(() -> count() == records);
        return committed();
    }

    /** Waits for the estimates of numbered ticks, which go to the series s0, s1 and so on in turn, and compares them with what {@code filter} prints. */
    void assertSameAsFilter(int ticks, int series, IntFunction<String> tick) {
        Map<String, List<String>> expected = new TreeMap<>(Map.of("", List.of()));
        List<String> lines = Commands.pipe(
                        IntStream.range(0, ticks).mapToObj(tick).collect(Collectors.joining("\n")),
                        "filter",
                        "--config",
                        config,
                        "-")
                .lines();
        IntStream.range(0, ticks)
                .forEach(number -> expected.computeIfAbsent("s" + number % series, any -> new ArrayList<>())
                        .add(lines.get(number)));
        assertSame(finish(ticks), expected);
    }

    /** Compares without printing hundreds of megabytes. */
    static void assertSame(Map<String, List<String>> found, Map<String, List<String>> expected) {
        assertThat(found.keySet()).isEqualTo(expected.keySet());
        expected.forEach((series, records) -> {
            for (int index = 0;
                    index < Math.min(records.size(), found.get(series).size());
                    index++) {
                assertThat(found.get(series).get(index)).isEqualTo(records.get(index));
            }
            assertThat(found.get(series).size()).as("records of '%s'", series).isEqualTo(records.size());
        });
    }

    @Override
    public void close() {
        children.forEach(Child::close);
        reading = false;
        await().until(() -> !reader.isAlive());
        cluster.close();
    }
}
