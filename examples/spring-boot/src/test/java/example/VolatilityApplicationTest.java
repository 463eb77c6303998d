package example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.EstimateSerde;
import dev.undercurrent.serdes.TickSerde;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.kafka.config.StreamsBuilderFactoryBean;

class VolatilityApplicationTest {
    /** More than the 256 ticks between two snapshots, so that a restart needs both a snapshot and the ticks after it. */
    private static final int TICKS_PER_RUN = 300;

    private static final List<String> NAMES = List.of("EURUSD", "USDJPY", "SPX", "Nikkei 225");
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final Random random = new Random(1);
    private final Map<String, Series> inProcess = new HashMap<>();

    /** The JSON of each series' estimates. */
    private final Map<String, List<String>> expected = new TreeMap<>();

    private final Map<String, List<String>> received = new TreeMap<>();
    private Instant time = Instant.parse("2024-01-01T00:00:00Z");

    @Test
    void throughRestartsItGivesTheEstimatesOfASeriesInProcess(@TempDir Path folder) throws Exception {
        try (TestBroker broker = new TestBroker(folder);
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
            admin.createTopics(List.of(new NewTopic("returns", 2, (short) 1), new NewTopic("volatility", 2, (short) 1)))
                    .all()
                    .get();
            runThreeTimes(broker.address(), folder);
        }
    }

    private void runThreeTimes(String servers, Path folder) throws IOException {
        // A new partition may refuse a first batch and take the second, so only one is sent at a time.
        try (Producer<String, Tick> returns = new KafkaProducer<>(
                        Map.of("bootstrap.servers", servers, "max.in.flight.requests.per.connection", 1),
                        new StringSerializer(),
                        new TickSerde().serializer());
                Consumer<String, String> volatility = new KafkaConsumer<>(
                        Map.of("bootstrap.servers", servers, "isolation.level", "read_committed"),
                        new StringDeserializer(),
                        new StringDeserializer())) {
            volatility.assign(List.of(new TopicPartition("volatility", 0), new TopicPartition("volatility", 1)));
            volatility.assignment().forEach(partition -> volatility.seek(partition, 0));
            // The second run has the first one's state directory, and the third has only the changelog.
            for (String state : List.of("first", "first", "empty")) {
                try (ConfigurableApplicationContext application = start(servers, folder.resolve(state))) {
                    send(returns);
                    receive(volatility);
                    assertEquals(expected, received);
                    save(kafkaVersion(application));
                }
            }
        }
    }

    /** CI looks for one of these files from each version of Kafka, and compares them. */
    private void save(String kafkaVersion) throws IOException {
        Files.write(
                Path.of("target", "estimates-" + kafkaVersion + ".jsonl"),
                received.values().stream().flatMap(List::stream).toList());
    }

    private static ConfigurableApplicationContext start(String servers, Path state) {
        return SpringApplication.run(
                VolatilityApplication.class,
                "--spring.kafka.bootstrap-servers=" + servers,
                "--spring.kafka.streams.state-dir=" + state,
                // With a static identity, a restart takes its partitions back at once.
                "--spring.kafka.streams.properties.group.instance.id=test");
    }

    private void send(Producer<String, Tick> returns) {
        Serializer<Estimate> json = new EstimateSerde().serializer();
        for (int step = 0; step < TICKS_PER_RUN; step++) {
            time = time.plusSeconds(60);
            for (String name : NAMES) {
                Tick tick = Tick.of(0.01 * random.nextGaussian()).at(time);
                returns.send(new ProducerRecord<>("returns", name, tick));
                Series series = inProcess.computeIfAbsent(name, any -> new Series(name, VolatilityApplication.RULE));
                series.accept(
                        tick,
                        estimate -> add(expected, name, new String(json.serialize("volatility", estimate), UTF_8)));
            }
        }
    }

    private void receive(Consumer<String, String> volatility) {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (count(received) < count(expected)) {
            assertTrue(
                    Instant.now().isBefore(deadline), count(received) + " of " + count(expected) + " estimates came");
            volatility.poll(Duration.ofMillis(100)).forEach(record -> add(received, record.key(), record.value()));
        }
    }

    private static String kafkaVersion(ConfigurableApplicationContext application) {
        KafkaStreams streams =
                application.getBean(StreamsBuilderFactoryBean.class).getKafkaStreams();
        // Kafka Streams and each of its clients give their version as a metric.
        List<String> versions = streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("version"))
                .map(metric -> metric.metricValue().toString())
                .distinct()
                .toList();
        assertEquals(1, versions.size(), "versions " + versions);
        return versions.get(0);
    }

    private static void add(Map<String, List<String>> estimates, String series, String json) {
        estimates.computeIfAbsent(series, name -> new ArrayList<>()).add(json);
    }

    private static int count(Map<String, List<String>> estimates) {
        return estimates.values().stream().mapToInt(List::size).sum();
    }
}
