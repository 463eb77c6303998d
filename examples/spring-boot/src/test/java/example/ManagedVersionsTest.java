package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.EstimateSerde;
import dev.undercurrent.serdes.TickSerde;
import dev.undercurrent.topology.Undercurrent;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spring Boot also chooses the versions of SnakeYAML and Micrometer, which are older than those that Undercurrent is built with. */
class ManagedVersionsTest {
    @Test
    void aConfigurationFileIsReadAndTicksAreCounted(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("pipeline.yaml"), """
                series:
                  - model: {type: local-level, processSd: 0.5, noiseSd: 1}
                    filter: {type: kalman}
                """);
        MeterRegistry registry = new SimpleMeterRegistry();
        StreamsBuilder builder = new StreamsBuilder();
        new VolatilityApplication()
                .estimates(builder, Undercurrent.fromFile(file).withMetrics(registry));
        Properties settings = new Properties();
        settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());

        try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), settings)) {
            driver.createInputTopic("returns", new StringSerializer(), new TickSerde().serializer())
                    .pipeInput("boiler", Tick.of(70));
            Estimate estimate = driver.createOutputTopic(
                            "volatility", new StringDeserializer(), new EstimateSerde().deserializer())
                    .readValue();

            assertEquals(70, estimate.state().get("level").mean(), 0.5);
            assertEquals(
                    1,
                    registry.get("undercurrent.ticks").counters().stream()
                            .mapToDouble(Counter::count)
                            .sum());
        }
    }
}
