package dev.undercurrent.bench;

import dev.undercurrent.cli.internal.Cluster;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.topology.internal.Codecs;
import dev.undercurrent.topology.internal.Engine;
import dev.undercurrent.topology.internal.GuardedClients;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.StreamsSettings;
import dev.undercurrent.topology.internal.client.ServiceClients;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** One exactly-once Streams application on one thread, with topics of its own and the service's settings. */
final class Pipeline implements AutoCloseable {
    private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(4);
    private static final int PARTITIONS = 4;

    private final String name;
    private final int series;
    private final Naming naming;
    private final Workload workload = Workload.of(Workload.VOLATILITY);
    private final Map<String, String> client;
    private final Cluster cluster;
    private final Admin admin;
    private final Producer<String, byte[]> producer;
    private final ServiceClients clients;
    private final KafkaStreams streams;
    private int sent;
    private long startedAt;

    /** How the producer names each tick's series. */
    enum Naming {
        KEY,

        /** A field, which makes the service repartition, and the key too, so that it need not merge. */
        FIELD_AND_KEY,

        /** A field alone, so that each series is spread over the partitions. */
        FIELD
    }

    /** With no rule, it copies each record to the output. */
    Pipeline(String servers, Path folder, String name, int series, Optional<String> rule) {
        this(servers, folder, name, series, rule, Naming.KEY);
    }

    Pipeline(String servers, Path folder, String name, int series, Optional<String> rule, Naming naming) {
        this.naming = naming;
        this.name = name;
        this.series = series;
        client = Map.of("bootstrap.servers", servers);
        cluster = new Cluster(client);
        admin = Admin.create(Map.copyOf(client));
        cluster.ensureTopics(PARTITIONS, name + "-in", name + "-out", name + "-rejected");
        producer = cluster.producer();
        Configuration configuration = Configuration.parse(
                name,
                "{topics: {input: %1$s-in, output: %1$s-out, rejected: %1$s-rejected}, limits: {cache: 2GB}, series: [{%2$s}], input: {%3$s}}"
                        .formatted(name, rule.orElse(Workload.VOLATILITY), naming == Naming.KEY ? "" : "series: id"),
                Map.of());
        StreamsBuilder copying = new StreamsBuilder();
        copying.stream(name + "-in", Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .to(name + "-out", Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        MeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Rules rules = configuration.rules(Progress.SILENT);
        Engine engine = new Engine(configuration, rules, registry);
        Codecs codecs = new Codecs(configuration, rules);
        Properties settings = StreamsSettings.of(
                Map.of("bootstrap.servers", servers, "application.id", name), configuration.capacity(), folder, name);
        clients = new ServiceClients(settings, configuration.topics(), admin, engine, codecs, registry);
        streams = rule.isEmpty()
                ? new KafkaStreams(copying.build(), settings, new GuardedClients())
                : new KafkaStreams(
                        ServiceTopology.build(configuration, engine, codecs, clients.horizon()), settings, clients);
    }

    private void send() {
        String json = "{\"time\":\"" + Instant.ofEpochSecond(1_700_000_000L + sent / series) + "\",\"value\":"
                + (float) workload.tick(sent, series).values()[0]
                + (naming == Naming.KEY ? "}" : ",\"id\":\"series " + sent % series + "\"}");
        Future<?> unused = producer.send(new ProducerRecord<>(
                name + "-in",
                naming == Naming.FIELD ? null : "series " + sent % series,
                json.getBytes(StandardCharsets.UTF_8)));
        sent++;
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
        IntStream.range(0, ticks).forEach(tick -> send());
        producer.flush();
        streams.start();
        Pace pace = new Pace();
        pace.note(0);
        startedAt = System.nanoTime();
        for (long written = 0; written < ticks; ) {
            if (System.nanoTime() - startedAt > PATIENCE_NANOS) {
                throw new IllegalStateException(name + " wrote only " + written + " of " + ticks + " records");
            }
            Thread.sleep(100);
            written = written();
            pace.note(written);
        }
        return pace.perSecond();
    }

    /** Works off a backlog, and returns the ticks a second over the whole of it, since those that are merged come in bursts. */
    double overallThroughput(int ticks) throws ExecutionException, InterruptedException {
        throughput(ticks);
        return ticks * 1e9 / (double) (System.nanoTime() - startedAt);
    }

    /** The bytes that the changelog has been sent for each tick so far. */
    double changelogPerTick() {
        return streams.metrics().values().stream()
                        .filter(metric -> metric.metricName().name().equals("byte-total")
                                && ServiceTopology.changelogTopic(name)
                                        .equals(metric.metricName().tags().get("topic")))
                        .mapToDouble(metric -> (Double) metric.metricValue())
                        .sum()
                / sent;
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
            Thread feed = new Thread(() -> {
                for (int tick = 0; tick < delays.length; tick++) {
                    while (System.nanoTime() - start < tick * 1e9 / rate) {
                        LockSupport.parkNanos(2_000_000);
                    }
                    send();
                }
            });
            feed.start();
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
            feed.join();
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
        streams.close();
        clients.close();
        producer.close();
        admin.close();
        cluster.close();
    }
}
