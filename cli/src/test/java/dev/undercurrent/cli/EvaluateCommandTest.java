package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code evaluate}, through the command line. */
class EvaluateCommandTest {
    private static final String MODEL = "{type: local-level, processSd: 1, noiseSd: 1}";

    @TempDir
    Path folder;

    /** Two series that rise by 1 and by 10 a day. */
    private static String rows() {
        return IntStream.range(0, 60)
                .mapToObj(day -> {
                    LocalDate date = LocalDate.of(2024, 1, 1).plusDays(day);
                    return date + ",=a," + (day + 1) + "\n" + date + ",</script>," + 10 * (day + 1) + "\n";
                })
                .collect(Collectors.joining("", "time,series,value\n", ""));
    }

    private Path config(String name, String transform) throws IOException {
        return Files.writeString(
                folder.resolve(name), "series: [{transform: " + transform + ", filter: kalman, model: " + MODEL + "}]");
    }

    @Test
    void eachSeriesAndAllTogetherAreScoredBesideTheBaselines() throws IOException {
        Path plot = folder.resolve("scores.html");
        Commands.Result result = Commands.pipe(
                rows(),
                "evaluate",
                "-",
                "--horizons",
                "2-3",
                "--from",
                "2024-02-20",
                "--quantiles",
                0.9,
                "--format",
                "csv",
                "--plot",
                plot);

        assertThat(result.lines()).hasSize(1 + 3 * 2 * 3);
        assertThat(result.lines().get(0))
                .startsWith("series,value,target,group,season,ahead,forecaster,forecasts,mae,rmse,relativeMae,")
                .endsWith("quantiles.0.9.kupiecP");
        assertThat(result.out())
                .contains(
                        "'=a,,value,1,7,2,last value,9,2.0,2.0,1.0,",
                        "'=a,,value,1,7,2,last season,9,7.0,7.0,3.5,",
                        "\n,,value,1,7,3,last value,16,16.5,");
        assertThat(Files.readString(plot)).contains("\\u003c/script>");
    }

    @Test
    void aCumulativeForecastIsHeldAgainstTheSum() throws IOException {
        Path sums = config("sums.yaml", "difference, forecast: {steps: 5, cumulative: true}");

        Commands.Result result = Commands.pipe(rows(), "evaluate", "-", "-c", sums, "--format", "json");

        // Each difference is the same, so the model is right about their sum, and far from any one of them.
        assertThat(result.lines())
                .filteredOn(line -> line.contains("sums.yaml"))
                .isNotEmpty()
                .allSatisfy(line ->
                        assertThat(line).contains("sum of difference").containsPattern("\"mae\":(0[.,]|[\\d.]+[eE]-)"));
    }

    @Test
    void logarithmsCompareWithPlainValuesAndDifferencesAreSetApart() throws IOException {
        Path file = Files.writeString(folder.resolve("rows.csv"), rows());
        Path plain = config("plain.yaml", "none");
        Path log = config("log.yaml", "log");
        Path changes = config("changes.yaml", "difference");
        Commands.Result result = Commands.run("evaluate", file, "-c", plain, "-c", log, "-c", changes);

        assertThat(result.out()).contains("All 2 series (a season is 7 steps)", "All 2 series: difference");
        assertThat(result.err()).contains("only within [" + plain + ", " + log + "] and within [" + changes + "]");
    }

    @ParameterizedTest
    @CsvSource({
        "--from=soon, --from is",
        "--from=100%, no forecast could be scored",
        "--horizons=5-2, --horizons has",
        "--season=0, --season is",
        "--every=0, --every is",
        "--quantiles=2, --quantiles must"
    })
    void aWrongOptionIsNamed(String option, String message) {
        Commands.Result result = Commands.pipe(rows(), "evaluate", "-", option);

        assertThat(result.code()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }
}
