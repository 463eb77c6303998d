package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code forecast}, through the command line. */
class ForecastCommandTest {
    private static final String HEATED = """
            input: {inputs: [heat]}
            series: [{model: {type: structural, processSd: 0, noiseSd: 0.001, regression: {sd: 0, inputs: [heat]}}}]
            """;
    private static final String HEAT = "time,heat,value\n2024-01-01,1,2\n2024-02-01,2,4\n2024-03-01,3,6\n";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static double cell(String line, int column) {
        return Double.parseDouble(line.split(",", -1)[column]);
    }

    @Test
    void eachSeriesAndValueGetsItsLinesAfterTheHeldTicks() throws IOException {
        Path config = file("pair.yaml", """
                input: {value: [x, y]}
                series: [{grace: 10d, filter: kalman, model: {type: linear-gaussian, transition: [[1, 0], [0, 1]], processCovariance: [[1, 0], [0, 1]], observation: [[1, 0], [0, 1]], noiseCovariance: [[1, 0], [0, 1]], initialMean: [0, 0], initialCovariance: [[1, 0], [0, 1]]}}]
                """);
        Path plot = folder.resolve("forecast.html");
        Commands.Result result = Commands.pipe(
                "time,series,x,y\n2024-01-01,=a,1,2\n2024-01-01,</script>,1,2\n2024-01-02,=a,1,2\n",
                "forecast",
                "-",
                "--config",
                config,
                "--steps",
                2,
                "--quantiles",
                "0.1,0.9",
                "--format",
                "csv",
                "--plot",
                plot);

        assertThat(result.lines()).hasSize(1 + 2 * 2 * 2);
        assertThat(result.lines().get(0))
                .isEqualTo("series,ahead,time,value,mean,sd,lower,upper,quantiles.0.1,quantiles.0.9");
        assertThat(result.lines().get(4)).startsWith("'=a,2,2024-01-04T00:00:00Z,y,");
        assertThat(result.lines().get(5)).startsWith("</script>,1,,x,");
        assertThat(plot).content().contains("\"future\":", "\\u003c/script>");
    }

    @Test
    void sumsAndShortfallCanBeAskedFor() throws IOException {
        Path config = file("heated.yaml", HEATED);
        Commands.Result result = Commands.pipe(
                HEAT,
                "forecast",
                "-",
                "-c",
                config,
                "--steps",
                3,
                "--cumulative",
                "--shortfall",
                0.01,
                "--format",
                "csv");
        assertThat(result.lines().get(0)).endsWith("upper,shortfall.0.01");
        assertThat(cell(result.lines().get(3), 3)).isBetween(17.9, 18.1);
        assertThat(cell(result.lines().get(3), 7))
                .isBetween(17.9, cell(result.lines().get(3), 5));
    }

    @Test
    void futureInputsDriveTheSteps() throws IOException {
        Path config = file("heated.yaml", HEATED);
        Path future = file("future.csv", "time,heat\n2024-04-01,10\n2024-05-02,20\n");
        Commands.Result result = Commands.pipe(
                HEAT, "forecast", "-", "--config", config, "--steps", 2, "--future", future, "--format", "csv");

        assertThat(cell(result.lines().get(1), 3)).isBetween(19.9, 20.1);
        assertThat(cell(result.lines().get(2), 3)).isBetween(39.9, 40.1);
        assertThat(result.err()).contains("step 2 of", "is for 2024-05-01T00:00:00Z, but its row has 2024-05-02");
        assertThat(Commands.pipe(HEAT, "forecast", "-", "--config", config, "--steps", 3, "--future", future)
                        .err())
                .contains("has inputs for 2 steps");
        assertThat(Commands.pipe(HEAT, "forecast", "-", "--config", config, "--steps", 3)
                        .err())
                .contains("as if its inputs stayed as they are");
    }

    @Test
    void wrongOptionsAreNamed() {
        assertThat(Commands.pipe(HEAT, "forecast", "-", "--steps", 0).err())
                .contains("--steps must be from 1 to 100000");
        assertThat(Commands.pipe(HEAT, "forecast", "-", "--steps", 1, "--quantiles", 95)
                        .err())
                .contains("--quantiles must lie between 0 and 1");
        assertThat(Commands.pipe("time,value\n2024-01-01,\n", "forecast", "-", "--steps", 1)
                        .err())
                .contains("no series has a forecast");
    }
}
