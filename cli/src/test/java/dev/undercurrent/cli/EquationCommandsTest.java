package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples that are written as equations, and how a mistake in one is shown. */
class EquationCommandsTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "epidemic, 80, contacts, 0.5, 0.45, reported, 0.4, 0.6",
        "battery, 600, capacity, 2.5, 4, resistance, 0.05, 0.02",
        "bearings, 500, processSd, 0.2, 0.1, bearingSd, 0.01, 0.03"
    })
    void aFitFromWrongValuesRecoversTheParameters(
            String example,
            int steps,
            String first,
            double firstTruth,
            double firstStart,
            String second,
            double secondTruth,
            double secondStart)
            throws IOException {
        Path truth = Path.of("..", "examples", example + ".yaml");
        Path ticks = file(
                "ticks.csv",
                String.join(
                        "\n",
                        Commands.run("simulate", "-c", truth, "--steps", steps).lines()));
        assertThat(Commands.run("filter", "-c", truth, ticks).lines())
                .hasSize(steps)
                .noneMatch(line -> line.contains("lostTrack"));

        String start = Files.readString(truth)
                .replaceFirst("(" + first + ": (\\{value: )?)[\\d.]+", "$1" + firstStart)
                .replaceFirst("(" + second + ": (\\{value: )?)[\\d.]+", "$1" + secondStart);
        String fitted = String.join(
                "\n",
                Commands.run("fit", "-c", file("start.yaml", start), ticks).lines());
        Map.of(first, firstTruth, second, secondTruth).forEach((name, value) -> {
            Matcher row = Pattern.compile("# " + name + " +(\\S+) +standard error (\\S+)")
                    .matcher(fitted);
            assertThat(row.find()).as(fitted).isTrue();
            double error = Double.parseDouble(row.group(2));
            assertThat(error).isLessThan(0.15 * value);
            assertThat(Double.parseDouble(row.group(1))).isCloseTo(value, within(3 * error));
        });
        assertThat(Commands.run("check", "-c", file("fitted.yaml", fitted)).code())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[\"x' = x + slip\"]",
                "['x'' = x + slip']",
                "\n        - a = 1\n        - x' = a + slip",
                "|\n        a = 1  # é\n\n        x' = a + slip"
            })
    void aMistakeIsShownAtItsLineAndColumnHoweverTheYamlIsWritten(String transition) throws IOException {
        String text =
                "series:\n  - model:\n      type: equations\n      initial: x = 0\n      observation: y ~ normal(x, 1)\n      transition: "
                        + transition + "\n";
        List<String> lines = text.lines().toList();
        assertThat(Commands.run("check", "-c", file("wrong.yaml", text)).err())
                .contains(
                        "wrong.yaml:" + lines.size() + ":"
                                + (lines.get(lines.size() - 1).indexOf("slip") + 1) + ": ",
                        "uses slip");
    }

    @Test
    void valuesInAnotherOrderThanTheirFieldsAreRefused() throws IOException {
        String text =
                "input: {value: [b, a]}\nseries: [{model: {type: equations, initial: x = 0, transition: x' = x, observation: ['a ~ normal(x, 1)', 'b ~ normal(x, 2)']}}]";
        assertThat(Commands.run("check", "-c", file("order.yaml", text)).err()).contains("put them in the same order");
    }
}
