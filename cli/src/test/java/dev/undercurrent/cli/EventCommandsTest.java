package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.cli.internal.EstimateTable;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Events and surprise in the commands that read files, and as a person sees them. */
class EventCommandsTest {
    @TempDir
    Path folder;

    private static final String TICKS = IntStream.range(0, 400)
            .mapToObj(t -> "boiler," + (1_700_000_000 + t) + "," + (t == 300 ? 900 : 20 + Math.sin(t * t)))
            .collect(Collectors.joining("\n", "series,time,value\n", "\n"));

    @Test
    void withNoConfigurationASpikeIsOneEvent() throws IOException {
        Path events = folder.resolve("events.jsonl");
        Commands.Result result = Commands.pipe(TICKS, "filter", "--events", events, "-");
        assertThat(result.err()).contains("has 1 event");
        assertThat(Files.readAllLines(events))
                .singleElement()
                .asString()
                .startsWith(
                        "{\"series\":\"boiler\",\"step\":300,\"time\":\"2023-11-14T22:18:20Z\",\"kind\":\"anomaly\",\"message\":\"Expected ")
                .contains("and got 900");
    }

    @Test
    void theFileOfTicksIsNeverOverwritten() throws IOException {
        Path ticks = Files.writeString(folder.resolve("ticks.csv"), TICKS);
        assertThat(Commands.run("filter", "--events", ticks, ticks).err()).contains("which is the file of ticks");
        assertThat(ticks).hasContent(TICKS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "flat", "influx", "csv", "connect"})
    void outputFieldsCanAskForTheSurprise(String format) throws IOException {
        Path config = Files.writeString(
                folder.resolve("pipeline.yaml"),
                "output: {fields: [surprise]}\nseries: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman}]");
        Commands.Result result = Commands.pipe(TICKS, "filter", "--config", config, "--format", format, "-");
        assertThat(result.lines().get(0)).contains("surprise").doesNotContain("expected");
        assertThat(result.err()).doesNotContain("output.fields");
    }

    @Test
    void linesForAPersonFitEightyColumnsAndLoseNothing() throws IOException {
        String name = "cpu.idle{host=" + "x".repeat(100) + "}";
        Path events = folder.resolve("events.jsonl");
        Commands.Result result = Commands.pipe(
                TICKS.replace("boiler", name),
                "filter",
                "--events",
                events,
                "--model",
                "{type: position, accelerationSd: 1, noiseSd: 1, coordinates: 1}",
                "-");
        String row =
                EstimateTable.row(EstimateJson.flatten(result.lines().get(300).getBytes(UTF_8)));
        String event = EstimateTable.event(
                EstimateJson.flatten(Files.readAllLines(events).get(0).getBytes(UTF_8)));
        for (String text : List.of(row, event)) {
            assertThat(text.lines()).allMatch(line -> line.length() <= 80);
            assertThat(text.replaceAll("\\s", "")).contains(name).containsIgnoringCase("anomaly");
        }
        assertThat(row).contains("speed ", "11-14 22:18:20");
    }
}
