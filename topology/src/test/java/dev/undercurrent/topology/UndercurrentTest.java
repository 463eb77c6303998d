package dev.undercurrent.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.EstimateSerde;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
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
}
