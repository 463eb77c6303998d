package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No output of a command replaces one of its inputs, or another of its outputs. */
class OverwritingTest {
    private static final Map<String, String> INPUTS = Map.of(
            "ticks.csv",
            "value\n1\n3\n2\n5\n4\n4\n7\n5\n8\n",
            "model.jar",
            "No class is loaded from here.",
            "pipeline.yaml",
            "jars: [model.jar]\nseries: [{model: {type: local-level, processSd: 1, noiseSd: 2}, filter: kalman}]\n");

    @TempDir
    Path folder;

    private Path ticks;
    private Path config;

    @BeforeEach
    void writeInputs() throws IOException {
        for (Map.Entry<String, String> input : INPUTS.entrySet()) {
            Files.writeString(folder.resolve(input.getKey()), input.getValue());
        }
        ticks = folder.resolve("ticks.csv");
        config = folder.resolve("pipeline.yaml");
    }

    private void assertInputsAreWhole() {
        INPUTS.forEach((name, text) -> assertThat(folder.resolve(name)).hasContent(text));
    }

    @ParameterizedTest
    @CsvSource({"filter, --plot", "filter, --events", "filter, --incidents", "smooth, --plot", "fit, --save"})
    void anOutputThatIsAnInputUnderAnyNameIsRefused(String command, String option) throws IOException {
        for (String name : INPUTS.keySet()) {
            Path input = folder.resolve(name);
            for (Path output : List.of(
                    input,
                    Path.of("").toAbsolutePath().relativize(input),
                    Files.createSymbolicLink(folder.resolve("soft-" + name), Path.of(name)),
                    Files.createLink(folder.resolve("hard-" + name), input))) {
                Commands.Result result = Commands.run(command, "-c", config, option, output, ticks);

                assertThat(result.code()).as(result.err()).isEqualTo(2);
                assertThat(result.err()).contains(option + " " + output + " is the same file as ", name);
                assertThat(result.out()).isEmpty();
                assertInputsAreWhole();
            }
        }
    }

    @Test
    void savedWeightsThatTheConfigurationNamesAreAnInput() throws IOException {
        String rule = "series: [{model: {type: arch, beta0: 1, beta1: 0.5}, filter: {type: cgomsm, %s}}]";
        Files.writeString(config, rule.formatted("regimes: 2, samples: 1000, iterations: 1"));
        String learned = Commands.run("learn", "-c", config).out();
        Path weights = Files.writeString(folder.resolve("saved.json"), learned);
        Files.writeString(config, rule.formatted("parameters: saved.json"));

        assertThat(Commands.run("filter", "-c", config, "--plot", weights, ticks)
                        .code())
                .isEqualTo(2);
        assertThat(weights).hasContent(learned);
    }

    @Test
    void twoOutputsCannotShareAFileThatDoesNotExistYet() throws IOException {
        Path report = folder.resolve("report");
        Path linkedFolder = Files.createSymbolicLink(folder.resolve("here"), folder);
        Path dangling = Files.createSymbolicLink(folder.resolve("link"), Path.of("report"));
        for (Path events : List.of(report, linkedFolder.resolve("report"), dangling)) {
            Commands.Result result = Commands.run("filter", "--plot", report, "--events", events, ticks);

            assertThat(result.code()).isEqualTo(2);
            assertThat(result.err()).contains("--events " + events + " is the same file as --plot " + report);
            assertThat(report).doesNotExist();
        }
    }

    @Test
    void anOldOutputMayBeReplacedAndADeviceMayBeShared() throws IOException {
        Path report = Files.writeString(folder.resolve("report.html"), "old");

        assertThat(Commands.run("filter", "--plot", report, ticks).code()).isZero();
        assertThat(report).content().contains("<html");
        assertThat(Commands.run("filter", "--plot", "/dev/null", "--events", "/dev/null", ticks)
                        .err())
                .doesNotContain("same file");
    }

    @Tag("slow")
    @Test
    void theFilesBehindTheStandardStreamsCountToo() throws IOException, InterruptedException {
        assertRefused(process("filter", "--plot", ticks.toString(), "-").redirectInput(ticks.toFile()));
        assertRefused(
                process("init", ticks.toString()).redirectOutput(ProcessBuilder.Redirect.appendTo(ticks.toFile())));
    }

    private static ProcessBuilder process(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    private void assertRefused(ProcessBuilder command) throws IOException, InterruptedException {
        Path errors = folder.resolve("errors.log");

        assertThat(command.redirectError(errors.toFile()).start().waitFor()).isEqualTo(2);
        assertThat(errors).content().contains("is the same file as", "which is the file of ticks");
        assertInputsAreWhole();
    }
}
