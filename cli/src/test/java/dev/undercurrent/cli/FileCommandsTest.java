package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that need no broker. */
class FileCommandsTest {
    private static final String RULES =
            "series: [{match: '*', model: {type: local-level, processSd: 1, noiseSd: 2}, smoothing: {lag: 2}}]";

    @TempDir
    Path folder;

    private Path config(String yaml) throws IOException {
        return Files.writeString(folder.resolve("pipeline.yaml"), yaml);
    }

    @Test
    void whatSimulatePrintsFilterReadsWhateverTheInputMapping() throws IOException {
        Path config = config(
                Workload.RULES
                        + "  - {match: 'target', model: {type: range-bearing, rangeSd: 1, bearingSd: 0.1}}\ninput: {time: Date, timeFormat: yyyy, value: Close}");
        Commands.Result simulated = Commands.run("simulate", "--config", config, "--steps", 5);
        assertThat(simulated.lines().get(0))
                .startsWith("series,time,value,true.logVariance,true.logRate,true.level,")
                .endsWith("true.vy,true.regime,Close");
        Commands.Result filtered = Commands.pipe(simulated.out(), "filter", "--config", config, "--strict", "-");
        assertThat(filtered.code()).as(filtered.err()).isZero();
        assertThat(filtered.lines()).hasSize(simulated.lines().size() - 1);
        assertThat(Commands.run("simulate", "--config", config, "--steps", 5, "--seed", 1)
                        .out())
                .isNotEqualTo(simulated.out());
    }

    @Test
    void simulateNamesASeriesForAPatternWithEscapesAndSaysWhichRuleItCannotReach() throws IOException {
        String model = "model: {type: local-level, processSd: 1, noiseSd: 2}";
        Path config = config(Stream.of("up\\?", "a\\*?*", "c:\\\\d", "up\\?")
                .map(match -> "{match: '" + match + "', " + model + "}")
                .collect(Collectors.joining(", ", "series: [", "]")));
        Commands.Result result = Commands.run("simulate", "-c", config, "--steps", 1);

        assertThat(result.lines())
                .extracting(line -> line.substring(0, line.indexOf(',')))
                .containsExactly("series", "up?", "a*ssim", "c:\\d");
        assertThat(result.err().lines()).singleElement().asString().startsWith("No series is drawn");
    }

    @Test
    void aValueBeyondTheLargestIsAnOutlierThatNeverRestartsASeriesAndThatAFitNames() {
        String rows = "value\n1\n3\n2\n" + "-1.1e100\n1e300\n".repeat(10) + "5\n4\n4\n7\n5\n8\n";

        assertThat(Commands.pipe(rows, "filter", "-").lines().subList(3, 23))
                .allMatch(line -> line.contains("\"status\":\"outlier\""));
        assertThat(Commands.pipe("value\n1e100\n", "filter", "-").out()).contains("\"status\":\"ok\"");
        assertThat(Commands.pipe(rows, "fit", "-").out()).contains("beyond 1e100 in size are left out: lines 5 to 24");
    }

    @Test
    void aSeriesEstimatesDoNotDependOnTheOthers() throws IOException {
        Path config = config(RULES);
        List<String> alone = Commands.pipe("series,value\na,1\na,2\n", "filter", "-c", config, "-")
                .lines();
        assertThat(Commands.pipe("series,value\nb,9\na,1\nb,7\na,2\n", "filter", "-c", config, "-")
                        .lines())
                .containsSubsequence(alone);
    }

    @Test
    void rejectionsAreReportedByLineAndFailOnlyWhenStrictOrTotal() throws IOException {
        Path config = config(RULES);
        Path file = Files.writeString(folder.resolve("ticks.csv"), "time,value\n5,1\n4,1\n6,x\n7,2\n");
        Commands.Result result = Commands.run("filter", "-c", config, file);
        assertThat(result.code()).isZero();
        assertThat(result.lines()).hasSize(2).allMatch(line -> line.startsWith("{\"series\":\"ticks\""));
        assertThat(result.err())
                .contains(
                        "ticks.csv:3: late: ",
                        "ticks.csv:4: invalid: ",
                        "2 of 4 rows were rejected (1 invalid, 1 late)");
        assertThat(Commands.run("filter", "-c", config, "--strict", file).code())
                .isEqualTo(2);
        assertThat(Commands.pipe("value\nx\n", "filter", "-c", config, "-").code())
                .isEqualTo(2);
    }

    @Test
    void csvHasEveryFieldOfTheJsonAndKeepsAFormulaAsText() throws IOException {
        String ticks = "series,time,value\n=1+1,1,1\n=1+1,2,2\n=1+1,3,3\n";
        List<String> csv = Commands.pipe(ticks, "filter", "-c", config(RULES), "--format", "csv", "-")
                .lines();
        Map<String, String> json = EstimateJson.flatten(Commands.pipe(ticks, "filter", "-c", config(RULES), "-")
                .lines()
                .get(2)
                .getBytes(UTF_8));
        json.put("series", "'=1+1");
        List<String> header = List.of(csv.get(0).split(",", -1));
        List<String> row = List.of(csv.get(3).split(",", -1));
        json.forEach(
                (field, value) -> assertThat(row.get(header.indexOf(field))).isEqualTo(value));
    }

    @Test
    void checkPrintsSettingsThatReadBackWithMemoryAndCautionsAndNoSecret() throws IOException {
        Commands.Result result = Commands.run(
                "check",
                "-c",
                config(RULES.replace("smoothing", "variance: paris, smoothing")
                        + "\nkafka: {ssl.key.password: hunter2}"));
        assertThat(result.code()).as(result.err()).isZero();
        assertThat(result.out())
                .contains("particles: 1000", "memory per series: about 3.9 MB", "O(draws N^2)", "is proven for")
                .doesNotContain("hunter2");
        Commands.Result again = Commands.run("check", "-c", config(result.out()));
        assertThat(again.out()).as(again.err()).isEqualTo(result.out());
    }

    @Test
    void savedParametersGiveTheEstimatesOfLearnedOnes() throws IOException {
        String learning =
                "series: [{model: {type: arch, beta0: 1, beta1: 0.5}, filter: {type: cgomsm, regimes: 3, samples: 1000, iterations: 2}}]";
        Commands.Result learned = Commands.pipe("value\n1\n-2\n", "filter", "-c", config(learning), "-");
        Files.writeString(
                folder.resolve("saved.json"),
                Commands.run("learn", "-c", config(learning)).out());
        Commands.Result loaded = Commands.pipe(
                "value\n1\n-2\n",
                "filter",
                "-c",
                config(learning.replaceFirst("regimes.*2", "parameters: saved.json")),
                "-");
        assertThat(learned.err()).contains("Learning 3 regimes");
        assertThat(loaded).isEqualTo(new Commands.Result(0, learned.out(), ""));
    }

    @Test
    void aUsersMistakeExitsWithTwoAndNoStackTrace() throws IOException {
        Path config = config(RULES + "\nkafka: {num.stream.threads: many}");
        for (Commands.Result result : List.of(
                Commands.run(),
                Commands.run("fliter"),
                Commands.run("filter", "-c", config),
                Commands.run("filter", "-c", config, folder),
                Commands.run("filter", "-c", config, "absent.csv"),
                Commands.run("check", "-c", "absent.yaml"),
                Commands.run("check", "-c", config),
                Commands.run("simulate", "-c", config, "--steps", 0),
                Commands.run("learn", "-c", config))) {
            assertThat(result.code()).as(result.err()).isEqualTo(2);
            assertThat(result.out()).isEmpty();
            assertThat(result.err()).isNotEmpty().doesNotContain("Exception", "\tat ");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "demo",
                "run",
                "broker",
                "send",
                "watch",
                "reset",
                "filter",
                "smooth",
                "fit",
                "simulate",
                "learn",
                "check"
            })
    void everyCommandHasHelp(String command) {
        Commands.Result help = Commands.run(command, "--help");
        assertThat(help.code()).isZero();
        assertThat(help.out()).contains("Usage: undercurrent " + command);
    }

    @Tag("slow")
    @Test
    void interpretedAndCompiledCodeGiveTheSameBytes() throws IOException {
        Path config =
                config(Workload.RULES.replace(", samples: 2000, iterations: 3", ", samples: 1000, iterations: 1"));
        Path ticks = Files.writeString(
                folder.resolve("ticks.csv"),
                Commands.run("simulate", "-c", config, "--steps", 300).out());
        try (Child interpreted = new Child(folder, List.of("-Xint"), "filter", "-c", config, ticks);
                Child compiled =
                        new Child(folder, List.of("-XX:CompileThresholdScaling=0.05"), "filter", "-c", config, ticks)) {
            assertThat(interpreted.awaitExit()).isZero();
            assertThat(compiled.awaitExit()).isZero();
            // Training that takes long tells how far it has come, by the clock.
            String progress = "(?m)^.*, after \\d+ s: \\d+%.*\\R";
            assertThat(interpreted
                            .output()
                            .replaceAll(progress, "")
                            .equals(compiled.output().replaceAll(progress, "")))
                    .isTrue();
        }
    }

    /** Throws at the value 13. */
    public static final class Superstitious implements ParticleModel {
        @Override
        public List<String> components() {
            return List.of("x");
        }

        @Override
        public void initialize(double[] state, RandomGenerator random) {
            state[0] = random.nextGaussian();
        }

        @Override
        public void move(double[] state, Context step, RandomGenerator random) {
            state[0] += random.nextGaussian();
        }

        @Override
        public double logLikelihood(double[] state, double[] observation) {
            if (observation[0] == 13) {
                throw new IllegalStateException("unlucky");
            }
            return -Math.abs(state[0] - observation[0]);
        }
    }

    @Test
    void aModelThatThrowsCostsOneRowAndIsReportedWithoutAStackTrace() throws IOException {
        String model = "model: '" + Superstitious.class.getName() + "'";
        String rows = "time,value\n1,1\n2,13\n3,2\n";
        Path config = config("series: [{" + model + "}]");
        Commands.Result result = Commands.pipe(rows, "filter", "-c", config, "-");
        assertThat(result.code()).isZero();
        assertThat(result.out())
                .isEqualTo(Commands.pipe(rows.replace("2,13\n", ""), "filter", "-c", config, "-")
                        .out());
        assertThat(result.err())
                .contains("stdin:3: failed: ", "unlucky", "Superstitious.logLikelihood")
                .doesNotContain("\tat ");
        assertThat(Commands.pipe(rows, "smooth", "-c", config, "-").err())
                .contains("unlucky")
                .doesNotContain("\tat ");

        Commands.Result held = Commands.pipe(rows, "filter", "-c", config("series: [{grace: 1s, " + model + "}]"), "-");
        assertThat(held.lines()).hasSize(3);
        assertThat(held.err()).contains("starts afresh", "unlucky");
    }

    @Test
    void theDefaultTransformFollowsTheModelsTypeAndNotWordsInItsSettings() {
        assertThat(Commands.run("check", "--model", "{type: stochastic-volatility, mu: 0, phi: 0, sigma: 1}")
                        .out())
                .contains("transform: log-return");
        assertThat(Commands.run(
                                "check",
                                "--model",
                                "{type: linear-gaussian, components: volatility, transition: 0.5, processCovariance: 1, observation: 1, noiseCovariance: 1}")
                        .out())
                .contains("transform: none");
    }
}
