package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file's series that the cache has no room for are kept on disk, which must change no result. */
class ColdSeriesTest {
    private static final String RULES = """
            series:
              - {match: "*0", grace: 3m, model: auto-level}
              - {match: "*1", model: {type: local-level, processSd: 1, noiseSd: 1}, filter: {particles: 50}}
              - {model: auto-level}
            """;

    @TempDir
    Path folder;

    /** What the commands print and write under a limit on the cache. */
    private List<String> results(Path ticks, String cache) throws IOException {
        Path config = Files.writeString(folder.resolve("c.yaml"), RULES + "limits: {cache: " + cache + "}");
        Path incidents = folder.resolve("incidents.jsonl");
        Path state = folder.resolve(cache + ".state");
        return List.of(
                Commands.run("filter", "-c", config, "--incidents", incidents, ticks)
                        .out(),
                Files.readString(incidents),
                Commands.run("filter", "-c", config, "--save-state", state, ticks)
                        .out(),
                Commands.run("forecast", "-c", config, "--steps", 2, "--load-state", state, ticks)
                        .out());
    }

    @Test
    void estimatesIncidentsSavedStateAndForecastsAreTheSame() throws IOException {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("series,time,value\n");
        for (int step = 0; step < 150; step++) {
            // "Aa" and "BB" have one hash code, so these series take turns in the same tasks.
            for (String series : List.of("Aa0", "BB0", "Aa1", "BB1", "Aa2", "BB2")) {
                rows.append(series + "," + (1_700_000_000 + 60 * step) + ","
                        + (random.nextGaussian() + (step / 5 == 20 ? 90 : 0)) + "\n");
            }
        }
        Path ticks = Files.writeString(folder.resolve("ticks.csv"), rows);

        List<String> roomy = results(ticks, "1GB");
        assertThat(roomy).noneMatch(String::isEmpty);
        assertThat(roomy.get(1)).contains("\"closed\"");
        assertThat(results(ticks, "0MB")).isEqualTo(roomy);
    }
}
