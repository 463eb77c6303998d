package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Series;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;

/** The service's topology on a {@link TopologyTestDriver}, which can be restarted on what its store held. */
final class Harness implements AutoCloseable {
    static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");

    final MeterRegistry registry = new SimpleMeterRegistry();
    final StreamsEngine engine;
    final Topology topology;
    private final TopologyTestDriver driver;
    private final TestInputTopic<byte[], byte[]> input;
    private final TestOutputTopic<String, String> output;
    private final TestOutputTopic<byte[], byte[]> rejected;
    private Instant now;

    Harness(String yaml) {
        this(yaml, Map.of());
    }

    Harness(String yaml, Map<Bytes, byte[]> stored) {
        this(yaml, stored, WatermarkSource.IN_ORDER, NOW);
    }

    Harness(String yaml, Map<Bytes, byte[]> stored, WatermarkSource watermarks, Instant start) {
        now = start;
        Configuration configuration = Configuration.parse("test.yaml", yaml, Map.of());
        Properties settings = new Properties();
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
        Rules rules = configuration.rules(Progress.SILENT);
        engine = new StreamsEngine(configuration, rules, registry);
        topology =
                ServiceTopology.build(configuration, engine, new Codecs(configuration, rules), partition -> watermarks);
        driver = Drivers.withStore(topology, settings, stored, start);
        input = driver.createInputTopic("observations", new ByteArraySerializer(), new ByteArraySerializer());
        output = driver.createOutputTopic("estimates", new StringDeserializer(), new StringDeserializer());
        rejected = driver.createOutputTopic("rejected", new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** A series under the first rule of a configuration, with no service around it. */
    static Series alone(String name, String yaml) {
        return new Series(
                name,
                Configuration.parse("test.yaml", yaml, Map.of())
                        .rules(Progress.SILENT)
                        .all()
                        .get(0));
    }

    static String tick(long second, Object value) {
        return "{\"time\": " + (1_700_000_000 + second) + ", \"value\": " + value + "}";
    }

    void send(String key, String value, Envelope.Header... headers) {
        send(key == null ? null : key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8), headers);
    }

    void send(byte[] key, byte[] value, Envelope.Header... headers) {
        input.pipeInput(new TestRecord<>(key, value, KafkaHeaders.of(List.of(headers)), now));
    }

    void sendTo(String topic, byte[] key, byte[] value, Envelope.Header... headers) {
        driver.createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(new TestRecord<>(key, value, KafkaHeaders.of(List.of(headers)), now));
    }

    /** Sends a record whose timestamp comes from a clock of its own. */
    void sendStamped(String key, String value, Instant timestamp) {
        input.pipeInput(key.getBytes(UTF_8), value.getBytes(UTF_8), timestamp);
    }

    Collection<? extends Metric> streamsMetrics() {
        return driver.metrics().values();
    }

    List<TestRecord<String, String>> estimateRecords() {
        return output.readRecordsToList();
    }

    /** Sends the ticks numbered from {@code from} up to {@code to} of one fixed sequence. */
    void sendRange(String series, int from, int to) {
        IntStream.range(from, to).forEach(step -> send(series, tick(step, 1 + step * 7 % 5)));
    }

    void pass(Duration time) {
        now = now.plus(time);
        driver.advanceWallClockTime(time);
    }

    /** The estimates since the last call. */
    List<String> estimates() {
        return output.readValuesToList();
    }

    /** The records of the topic "events" since the last call. */
    List<String> events() {
        return driver.createOutputTopic("events", new StringDeserializer(), new StringDeserializer())
                .readValuesToList();
    }

    /** The records of the topic "incidents" since the last call. */
    List<TestRecord<String, String>> incidents() {
        return driver.createOutputTopic("incidents", new StringDeserializer(), new StringDeserializer())
                .readRecordsToList();
    }

    /** The topics that have had a record. */
    Set<String> topicsWritten() {
        return driver.producedTopicNames();
    }

    List<TestRecord<byte[], byte[]>> rejections() {
        return rejected.readRecordsToList();
    }

    static String header(TestRecord<?, ?> record, String name) {
        return new String(record.headers().lastHeader(name).value(), UTF_8);
    }

    static Map<String, String> fields(String estimate) {
        try {
            return EstimateJson.flatten(estimate.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A copy of all that the store holds. */
    NavigableMap<Bytes, byte[]> stored() {
        return Drivers.stored(driver);
    }

    List<TestRecord<byte[], byte[]>> changelog() {
        return driver.createOutputTopic(
                        ServiceTopology.changelogTopic("test"),
                        new ByteArrayDeserializer(),
                        new ByteArrayDeserializer())
                .readRecordsToList();
    }

    @Override
    public void close() {
        driver.close();
    }
}
