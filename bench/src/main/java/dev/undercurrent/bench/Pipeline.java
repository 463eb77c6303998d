package dev.undercurrent.bench;

import dev.undercurrent.bench.TickFeed.Naming;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.topology.internal.Codecs;
import dev.undercurrent.topology.internal.Engine;
import dev.undercurrent.topology.internal.GuardedClients;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.StreamsSettings;
import dev.undercurrent.topology.internal.client.ServiceClients;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** One exactly-once Streams application on one thread, with topics of its own and the service's settings. */
final class Pipeline implements AutoCloseable {
    private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(4);
    private static final int PARTITIONS = 4;

    private final String name;

    private final Map<String, String> client;
    private final Cluster cluster;
    private final Admin admin;
    private final TickFeed feed;
    private final Path stateFolder;
    private final Configuration configuration;
    private final Properties settings;
    private final boolean copies;
    private Instance instance;

    private long startedAt;

    /** How many ticks of the latest backlog a running instance had taken before the last was sent. */
    private long headStart;

    /** With no rule, it answers each record with the same estimate of a CGOMSM. */
    Pipeline(String servers, Path folder, String name, int series, Optional<String> rule) {
        this(servers, folder, name, series, rule, Naming.KEY);
    }

    Pipeline(String servers, Path folder, String name, int series, Optional<String> rule, Naming naming) {

        this.name = name;

        client = Map.of("bootstrap.servers", servers);
        cluster = new Cluster(client);
        admin = Admin.create(Map.copyOf(client));
        cluster.ensureTopics(PARTITIONS, name + "-in", name + "-out", name + "-rejected");
        feed = new TickFeed(cluster.producer(), name + "-in", series, naming);
        configuration = Configuration.parse(
                name,
                "{topics: {input: %1$s-in, output: %1$s-out, rejected: %1$s-rejected}, limits: {cache: 2GB}, series: [{%2$s}], input: {%3$s}}"
                        .formatted(
                                name,
                                rule.orElse(Workload.VOLATILITY),
                                naming == Naming.KEY
                                        ? ""
                                        : naming == Naming.TELEGRAF ? "format: influx" : "series: id"),
                Map.of());

        copies = rule.isEmpty();
        stateFolder = folder.resolve(name);
        settings = StreamsSettings.of(
                Map.of("bootstrap.servers", servers, "application.id", name), configuration.capacity(), folder, name);
        if (configuration.topics().repartition() > 0) {
            StreamsSettings.forMerging(settings);
        }
        instance = newInstance();
    }

    /** One life of the application, with a cache of its own. */
    private record Instance(KafkaStreams streams, ServiceClients clients) {
        void close() {
            streams.close();
            clients.close();
        }
    }

    private Instance newInstance() {
        MeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Rules rules = configuration.rules(Progress.SILENT);
        Engine engine = new Engine(configuration, rules, registry);
        Codecs codecs = new Codecs(configuration, rules);
        ServiceClients clients = new ServiceClients(settings, configuration, admin, engine, codecs, registry);
        return new Instance(
                copies
                        ? new KafkaStreams(passThrough(), settings, new GuardedClients())
                        : new KafkaStreams(
                                ServiceTopology.build(configuration, engine, codecs, clients.horizon()),
                                settings,
                                clients),
                clients);
    }

    private Topology passThrough() {
        Workload workload = Workload.of(Workload.VOLATILITY);
        List<Estimate> estimates = new ArrayList<>();
        Series example = new Series("series 1000", Workload.rule(Workload.CGOMSM));
        IntStream.range(0, 1000)
                .forEach(t -> example.accept(
                        Tick.of((float) workload.ticks()[t].values()[0]).at(Instant.ofEpochSecond(1_700_000_000L + t)),
                        estimates::add));
        byte[] estimate = EstimateJson.write(estimates.get(estimates.size() - 1));
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(name + "-in", Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .mapValues(tick -> estimate)
                .to(name + "-out", Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        return builder.build();
    }

    private List<TopicPartition> partitions(String topic) {
        return IntStream.range(0, PARTITIONS)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
    }

    /** Commit markers are counted too, which is one in some thousands. */
    private long written() throws ExecutionException, InterruptedException {
        return admin
                .listOffsets(partitions(name + "-out").stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest())))
                .all()
                .get()
                .values()
                .stream()
                .mapToLong(end -> end.offset())
                .sum();
    }

    /** Works off a backlog, and returns the ticks a second. */
    double throughput(int ticks) throws ExecutionException, InterruptedException {
        long before = written();
        feed.sendBacklog(ticks);
        if (instance.streams.state() == KafkaStreams.State.CREATED) {
            instance.streams.start();
        }
        headStart = written() - before;
        Pace pace = new Pace();
        pace.note(0);
        startedAt = System.nanoTime();
        for (long written = 0; written < ticks; ) {
            if (System.nanoTime() - startedAt > PATIENCE_NANOS) {
                throw new IllegalStateException(name + " wrote only " + written + " of " + ticks + " records");
            }
            Thread.sleep(100);
            written = written() - before;
            pace.note(written);
        }
        return pace.perSecond();
    }

    /** Works off a backlog, and returns the ticks a second over the whole of it, since those that are merged come in bursts. */
    double overallThroughput(int ticks) throws ExecutionException, InterruptedException {
        throughput(ticks);
        return (ticks - headStart) * 1e9 / (double) (System.nanoTime() - startedAt);
    }

    /** Stops the instance and starts another, and returns the seconds until that has answered a tick on every partition. */
    double restart(boolean withoutLocalStore) throws ExecutionException, InterruptedException {
        instance.close();
        if (withoutLocalStore) {
            instance.streams.cleanUp();
        }
        long start = System.nanoTime();
        instance = newInstance();
        throughput(1000);
        return (double) (System.nanoTime() - start) / 1e9;
    }

    long storeBytes() {
        try (Stream<Path> files = Files.walk(stateFolder)) {
            return files.mapToLong(file -> file.toFile().length()).sum();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The bytes that the changelog has been sent for each tick so far. */
    double changelogPerTick() {
        return instance.streams.metrics().values().stream()
                        .filter(metric -> metric.metricName().name().equals("byte-total")
                                && ServiceTopology.changelogTopic(name)
                                        .equals(metric.metricName().tags().get("topic")))
                        .mapToDouble(metric -> (Double) metric.metricValue())
                        .sum()
                / feed.sent();
    }

    /** The 99th percentile of the milliseconds from sending a tick to reading its committed estimate, at a steady rate. */
    double latency(double rate, int seconds) throws InterruptedException {
        Map<String, Object> settings = new HashMap<>(client);
        settings.put("isolation.level", "read_committed");
        long[] delays = new long[(int) (rate * seconds)];
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(partitions(name + "-out"));
            consumer.assignment().forEach(consumer::position);
            long since = System.currentTimeMillis();
            long start = System.nanoTime();
            Thread sender = new Thread(() -> {
                for (int tick = 0; tick < delays.length; tick++) {
                    while (System.nanoTime() - start < tick * 1e9 / rate) {
                        LockSupport.parkNanos(2_000_000);
                    }
                    feed.send();
                }
            });
            sender.start();
            for (int read = 0; read < delays.length; ) {
                if (System.nanoTime() - start > PATIENCE_NANOS) {
                    throw new IllegalStateException("only " + read + " of " + delays.length + " estimates came");
                }
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    if (record.timestamp() >= since) {
                        delays[read++] = System.currentTimeMillis() - record.timestamp();
                    }
                }
            }
            sender.join();
        }
        // The first third warms up the feed and the reader.
        return Arrays.stream(delays)
                .skip(delays.length / 3)
                .sorted()
                .skip(delays.length * 2L / 3 * 99 / 100)
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void close() {
        instance.close();
        feed.close();
        admin.close();
        cluster.close();
    }
}
