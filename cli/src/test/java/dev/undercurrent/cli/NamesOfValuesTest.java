package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands call a series' values, and what they say of a series that is named after its value. */
class NamesOfValuesTest {
    @TempDir
    Path folder;

    @Test
    void aForecastTakesThemFromTheModelIfTheInputHasNone() throws IOException {
        Path config =
                Files.writeString(folder.resolve("c.yaml"), "series: [{model: {type: auto-joint, values: [x, y]}}]");
        Path ticks = Files.writeString(folder.resolve("a.jsonl"), "{\"value\": [1, 5]}\n{\"value\": [2, 7]}\n");

        assertThat(Commands.run("forecast", "-c", config, "--steps", 1, "--format", "csv", ticks)
                        .lines())
                .map(line -> line.split(",", -1)[3])
                .containsExactly("value", "x", "y");
    }

    @Test
    void onlyAColumnThatIsNotTheValueIsSuggestedToSplitTheRows() throws IOException {
        Path ticks = Files.writeString(folder.resolve("a.csv"), "shop,orders\nnorth,1\nnorth,2\n");

        assertThat(Commands.run("filter", "--value", "orders", "--series", "shop", ticks)
                        .err())
                .contains("To split them");
        assertThat(Commands.run("filter", "--value", "orders", "--series", "orders", ticks)
                        .err())
                .doesNotContain("To split them");
    }
}
