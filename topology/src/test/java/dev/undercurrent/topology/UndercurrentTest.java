package dev.undercurrent.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.spec.Filters;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.serdes.EstimateSerde;
import dev.undercurrent.topology.internal.Drivers;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.store.BoundedRocksDb;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UndercurrentTest {
    /** Streams numbers them by the nodes before, so another count of ours would orphan what users have stored. */
    @Test
    void theUsersOwnStoresKeepTheirGeneratedNames() {
        StreamsBuilder builder = new StreamsBuilder();
        Undercurrent.of(Rule.of(Map.of("model", "auto-level")))
                .filter(builder.<String, Double>stream("in"), value -> Tick.of(value))
                .estimates()
                .groupByKey()
                .count();
        assertThat(builder.build().describe().toString())
                .contains("stores: [KSTREAM-AGGREGATE-STATE-STORE-0000000007]");
    }

    @Test
    void aTopologyFiltersTwiceByAFileAndByARuleWithItsOwnSerdesAndMetrics(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("rules.yaml"),
                "series: [{match: a, filter: kalman, model: {type: local-level, processSd: 1, noiseSd: 1, initialMean: 0, initialSd: 1}}]");
        Rule again = Rule.of(Map.of(
                "filter",
                "kalman",
                "model",
                Map.of("type", "local-level", "processSd", 1, "noiseSd", 1, "initialMean", 0, "initialSd", 1)));
        MeterRegistry registry = new SimpleMeterRegistry();
        StreamsBuilder builder = new StreamsBuilder();
        Undercurrent.Filtered<Long> first = Undercurrent.fromFile(file)
                .withMetrics(registry)
                .filter(
                        builder.stream("in", Consumed.with(Serdes.String(), Serdes.Long())),
                        value -> Tick.of(value.doubleValue()));
        Undercurrent.of(again)
                .withStoreName("second")
                .filter(
                        first.estimates(),
                        estimate -> Tick.of(estimate.state().get("level").mean()))
                .estimates()
                .to("out", Produced.with(Serdes.String(), new EstimateSerde()));
        List<Undercurrent.Rejected<Long>> rejected = new ArrayList<>();
        first.rejections().foreach((key, each) -> rejected.add(each));

        Properties settings = new Properties();
        settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
        try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), settings)) {
            TestInputTopic<String, Long> input = driver.createInputTopic(
                    "in", new StringSerializer(), Serdes.Long().serializer());
            input.pipeInput("a", 8L);
            input.pipeInput("b", 3L);
            // Prior and noise weigh alike, so each filter halves the value.
            assertThat(driver.createOutputTopic("out", new StringDeserializer(), new EstimateSerde().deserializer())
                            .readValue()
                            .state()
                            .get("level")
                            .mean())
                    .isCloseTo(2, within(1e-12));
        }
        assertThat(rejected).singleElement().satisfies(each -> {
            assertThat(each.value()).isEqualTo(3L);
            assertThat(each.rejection().reason()).isEqualTo(Rejection.Reason.UNMATCHED);
        });
        assertThat(registry.get("undercurrent.ticks")
                        .tag("status", "ok")
                        .counter()
                        .count())
                .isEqualTo(1);
    }

    /** Runs an application on a store, which it updates. A negative value or a tombstone asks for a reset. */
    private static List<Object> run(Rule rule, Map<Bytes, byte[]> store, Double... values) {
        StreamsBuilder builder = new StreamsBuilder();
        Undercurrent.Filtered<Double> filtered = Undercurrent.of(rule)
                .withStoreName(ServiceTopology.STORE)
                .filter(
                        builder.stream("in", Consumed.with(Serdes.String(), Serdes.Double())),
                        value -> Tick.of(value),
                        value -> value == null || value < 0);
        List<Object> outcomes = new ArrayList<>();
        filtered.estimates()
                .foreach((name, estimate) ->
                        outcomes.add(estimate.step() + " " + estimate.status().label()));
        filtered.rejections()
                .foreach((name, rejected) -> outcomes.add(rejected.rejection().reason()));
        Properties settings = new Properties();
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
        try (TopologyTestDriver driver =
                Drivers.withStore(builder.build(), settings, Map.copyOf(store), Instant.now())) {
            TestInputTopic<String, Double> input = driver.createInputTopic(
                    "in", new StringSerializer(), Serdes.Double().serializer());
            Arrays.stream(values).forEach(value -> input.pipeInput("a", value));
            store.putAll(Drivers.stored(driver));
        }
        return outcomes;
    }

    @Test
    void aRecordCanResetItsSeries() {
        assertThat(run(Rule.builder(Models.autoLevel()).build(), new HashMap<>(), -1.0, 1.0, -1.0, 2.0, 3.0, null, 4.0))
                .containsExactly("0 ok", "1 reset", "2 ok", "3 reset");
    }

    @Test
    void aModelInstanceCarriesOnThroughRestartsAndChangesOfTheRule() {
        Map<Bytes, byte[]> store = new HashMap<>();
        assertThat(run(Rule.builder(new Walk(1)).build(), store, 1.0, 13.0, 2.0))
                .containsExactly("0 ok", Rejection.Reason.FAILED, "1 ok");
        assertThat(run(Rule.builder(new Walk(1)).build(), store, 3.0)).containsExactly("2 ok");
        assertThat(run(
                        Rule.builder(new Walk(2))
                                .filter(Filters.sir().particles(500))
                                .build(),
                        store,
                        4.0,
                        3.0))
                .containsExactly("3 ok", "4 ok");
        assertThat(run(Rule.builder(Models.autoLevel()).build(), store, 5.0, 6.0))
                .containsExactly("5 reset", "6 ok");
    }

    @Test
    void aFilesLimitOnStoreMemoryIsAmongTheSettingsForStreams(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("pipeline.yaml"), "{limits: {storeMemory: 32MB}, series: [{model: auto-level}]}");
        Map<String, String> settings = new HashMap<>(Undercurrent.fromFile(file).streamsSettings());
        settings.putAll(Map.of("application.id", "test", "bootstrap.servers", "127.0.0.1:1"));
        StreamsConfig config = new StreamsConfig(settings);

        assertThat(config.getClass("rocksdb.config.setter")).isEqualTo(BoundedRocksDb.class);
        assertThat(config.originals()).containsEntry(BoundedRocksDb.BYTES, String.valueOf(32 << 20));
    }
}
