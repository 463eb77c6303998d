package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.config.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The file that {@code filter --incidents} writes. */
class IncidentFileTest {
    /** The second rule has events only because incidents have a place to go. */
    private static final String PIPELINE = """
            input: {series: name, tags: [host]}
            series:
              - {match: 'load*', model: auto-level, events: {above: 100}}
              - {model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman}
            """;

    @TempDir
    Path folder;

    /** Two series with a gross rise that ends. */
    private static List<String> ticks() {
        SplittableRandom random = new SplittableRandom(1);
        List<String> ticks = new ArrayList<>();
        for (int step = 0; step < 400; step++) {
            for (String name : List.of("load", "heat")) {
                double value = 20 + random.nextGaussian() + (step >= 250 && step < 255 ? 900 : 0);
                ticks.add("{\"name\": \"%s\", \"host\": \"a\", \"time\": %s, \"value\": %s}"
                        .formatted(name, 1_700_000_000 + 60 * step, value));
            }
        }
        return ticks;
    }

    private List<String> fromService(List<String> ticks) {
        Configuration configuration =
                Configuration.parse("test.yaml", "topics: {incidents: incidents}\n" + PIPELINE, Map.of());
        Topology topology = Topologies.of(configuration);
        Properties settings = new Properties();
        settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("state").toString());
        try (TopologyTestDriver driver = new TopologyTestDriver(topology, settings)) {
            TestInputTopic<String, String> input =
                    driver.createInputTopic("observations", new StringSerializer(), new StringSerializer());
            ticks.forEach(input::pipeInput);
            return driver.createOutputTopic("incidents", new StringDeserializer(), new StringDeserializer())
                    .readValuesToList();
        }
    }

    @Test
    void itHasTheSameBytesAsTheServicesTopic() throws IOException {
        Path config = Files.writeString(folder.resolve("pipeline.yaml"), PIPELINE);
        Path ticks = Files.write(folder.resolve("ticks.jsonl"), ticks());
        Path incidents = folder.resolve("incidents.jsonl");
        Commands.Result result = Commands.run("filter", "--config", config, "--incidents", incidents, ticks);

        List<String> lines = Files.readAllLines(incidents);
        assertThat(result.err()).contains("has " + lines.size() + " incident records");
        assertThat(lines)
                .isEqualTo(fromService(ticks()))
                .allMatch(line -> line.contains("\"tags\":{\"host\":\"a\"}"))
                .anyMatch(line -> line.contains("\"series\":\"heat"))
                .anyMatch(line -> line.contains("\"kind\":\"above\",\"state\":\"closed\""));
    }

    @Test
    void itCannotBeTheFileOfEventsAndAWrongNameLeavesThatFileWhole() throws IOException {
        Path events = Files.writeString(folder.resolve("events.jsonl"), "old");
        Path nowhere = folder.resolve("absent").resolve("incidents.jsonl");

        assertThat(Commands.pipe("value\n1\n", "filter", "--events", events, "--incidents", events, "-")
                        .err())
                .contains("--incidents " + events + " is the same file as --events");
        assertThat(Commands.pipe("value\n1\n", "filter", "--events", events, "--incidents", nowhere, "-")
                        .err())
                .contains("--incidents is " + nowhere + ", but must be a file in a folder that exists");
        assertThat(events).hasContent("old");
    }
}
