package dev.undercurrent.bench;

import dev.undercurrent.bench.TickFeed.Naming;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.service.internal.cluster.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/** An exactly-once {@link Application} on one thread, with topics of its own, and the ways to measure it. */
final class Pipeline {
    static final String SERVERS = System.getProperty("servers", "");
    static final Path FOLDER = Path.of(System.getProperty("java.io.tmpdir", ""));

    private static final String CONFIGURATION =
            "{topics: {input: %1$s-in, output: %1$s-out, rejected: %1$s-rejected}, limits: {cache: 2GB}, series: [{%2$s}], input: {%3$s}, windows: [%4$s]}";
    private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(4);
    private static final int PARTITIONS = 4;

    /** Longer than the 100 ms for which the producer of Streams holds back a batch that is not full. */
    private static final int SETTLING_MILLIS = 150;

    private final String name = "bench-" + UUID.randomUUID();
    private final int series;
    private final TickFeed feed;
    private final Supplier<Application> applications;
    private Application application;

    /** Whether it makes bars, so that its output does not count its ticks. */
    private final boolean windowed;

    /** With no rule, it is a pass-through. */
    Pipeline(@Nullable String rule, Naming naming, int series) {
        this(rule, naming, series, false);
    }

    /** One that takes the last value of each minute. With no rule, Kafka Streams' own windows do. */
    static Pipeline ofBars(@Nullable String rule, int series) {
        return new Pipeline(rule, Naming.KEY, series, true);
    }

    private Pipeline(@Nullable String rule, Naming naming, int series, boolean windowed) {
        this.windowed = windowed;
        this.series = series;
        Cluster cluster = new Cluster(Map.of("bootstrap.servers", SERVERS));
        cluster.ensureTopics(PARTITIONS, name + "-in", name + "-out", name + "-rejected");
        feed = new TickFeed(cluster.clients().producer(), name + "-in", series, naming);
        String input = naming == Naming.KEY ? "" : naming == Naming.TELEGRAF ? "format: influx" : "series: id";
        String yaml = CONFIGURATION.formatted(
                name, rule == null ? Workload.VOLATILITY : rule, input, windowed ? "{every: 1m, take: last}" : "");
        Admin admin = Admin.create(Map.of("bootstrap.servers", SERVERS));
        applications = () -> Application.create(name, Configuration.parse(name, yaml, Map.of()), admin, rule == null);
        application = applications.get();
    }

    /** A reader of the output, from its present end. */
    private KafkaConsumer<byte[], byte[]> reader(String isolation) {
        KafkaConsumer<byte[], byte[]> reader = new KafkaConsumer<>(
                Map.of("bootstrap.servers", SERVERS, "isolation.level", isolation),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        reader.assign(IntStream.range(0, PARTITIONS)
                .mapToObj(partition -> new TopicPartition(name + "-out", partition))
                .toList());
        reader.assignment().forEach(reader::position);
        return reader;
    }

    /** The ticks that it has answered. Commit markers are counted too, which is one in some thousands. */
    private long written(KafkaConsumer<?, ?> reader) {
        return windowed
                ? application.processed()
                : reader.endOffsets(reader.assignment()).values().stream().reduce(0L, Long::sum);
    }

    /** Sends a backlog while the application stands still, and returns the seconds in which it then works it off. */
    double workOff(int ticks) {
        try (KafkaConsumer<?, ?> reader = reader("read_uncommitted")) {
            application.streams().pause();
            feed.sendBacklog(ticks);
            return runUntil(reader, written(reader) + ticks) / 1e9;
        }
    }

    /** Lets the application run until its output has so many records, and returns the nanoseconds that this took. */
    private long runUntil(KafkaConsumer<?, ?> reader, long end) {
        long start = System.nanoTime();
        application.streams().resume();
        if (application.streams().state() == KafkaStreams.State.CREATED) {
            application.streams().start();
        }
        while (written(reader) < end) {
            requirePatience(start);
            LockSupport.parkNanos(50_000_000);
        }
        return System.nanoTime() - start;
    }

    private static void requirePatience(long start) {
        if (System.nanoTime() - start > PATIENCE_NANOS) {
            throw new IllegalStateException("The pipeline has not answered all of its ticks after four minutes");
        }
    }

    /**
     * The nanoseconds for each tick of a backlog, once every series exists. The application is paused between its turns, and the backlog is
     * refilled then. So it never catches up, which would make it commit more often, and the feed takes none of its time.
     *
     * @param usualRate about how many ticks it takes in a second, by which a turn is sized
     */
    Work backlog(long usualRate) {
        workOff(series);
        application.streams().pause();
        KafkaConsumer<?, ?> reader = reader("read_uncommitted");
        return millis -> {
            long before = written(reader);
            long end = before + usualRate * millis / 1000;
            feed.sendBacklog(end + 2 * usualRate - feed.sent());
            long nanos = runUntil(reader, end);
            application.streams().pause();
            Thread.sleep(SETTLING_MILLIS);
            return (double) nanos / (written(reader) - before);
        };
    }

    /** The 99th percentile of the nanoseconds from sending a tick to reading its committed estimate, at so many ticks a second. */
    Work latency(int rate) {
        workOff(series);
        KafkaConsumer<byte[], byte[]> reader = reader("read_committed");
        return millis -> {
            long[] delays = new long[rate * millis / 1000];
            long since = System.currentTimeMillis();
            long start = System.nanoTime();
            for (int sent = 0, read = 0; read < delays.length; ) {
                requirePatience(start);
                for (; sent < Math.min(delays.length, (System.nanoTime() - start) * rate / 1e9); sent++) {
                    feed.send();
                }
                for (ConsumerRecord<byte[], byte[]> record : reader.poll(Duration.ofMillis(2))) {
                    if (record.timestamp() >= since) {
                        delays[read++] = System.currentTimeMillis() - record.timestamp();
                    }
                }
            }
            Arrays.sort(delays);
            return delays[delays.length * 99 / 100] * 1e6;
        };
    }

    /** The bytes that the changelog has been sent for each tick, once this many more have been worked off. */
    double changelogPerTickAfter(int ticks) {
        workOff(ticks);
        return application.changelogBytes(name) / feed.sent();
    }

    /** Stops the application and starts another, and returns the seconds until that has answered a tick on every partition. */
    double restart(boolean withoutLocalStore) {
        application.close();
        if (withoutLocalStore) {
            application.streams().cleanUp();
        }
        long start = System.nanoTime();
        application = applications.get();
        workOff(1000);
        return (System.nanoTime() - start) / 1e9;
    }

    long storeBytes() throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER.resolve(name))) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        }
    }

    /** The bytes that the broker holds for each tick in the topic "in" or "out", once every series has had a hundred. */
    double storedPerTick(String topic) throws ExecutionException, InterruptedException {
        workOff(100 * series);
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", SERVERS))) {
            List<Integer> brokers =
                    admin.describeCluster().nodes().get().stream().map(Node::id).toList();
            return admin.describeLogDirs(brokers).allDescriptions().get().values().stream()
                            .flatMap(folders -> folders.values().stream())
                            .flatMap(folder -> folder.replicaInfos().entrySet().stream())
                            .filter(replica -> replica.getKey().topic().equals(name + "-" + topic))
                            .mapToDouble(replica -> replica.getValue().size())
                            .sum()
                    / feed.sent();
        }
    }
}
