package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** State that is carried from one run over a file to the next. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SavedStateCommandsTest {
    private static final String LEVEL = "model: {type: local-level, processSd: 1, noiseSd: 2}, filter: kalman";
    private static final String HEADER = "series,time,value";
    private static final int MOST_ROWS = 3000;

    private Path simulated;
    private Path folder;
    private Path state;

    @BeforeAll
    void simulate(@TempDir Path temporary) throws IOException, InterruptedException {
        simulated = temporary;
        Examples.simulateWindows(simulated);
    }

    @BeforeEach
    void useFolder(@TempDir Path temporary) {
        folder = temporary;
        state = folder.resolve("s.state");
    }

    private Path config(String yaml) throws IOException {
        return Files.writeString(folder.resolve("pipeline.yaml"), yaml);
    }

    private Path csv(String name, String header, List<String> rows) throws IOException {
        return Files.writeString(folder.resolve(name), header + "\n" + String.join("\n", rows) + "\n");
    }

    /** Hourly rows of the series a and b, with a daily season. */
    private static List<String> hours(int from, int to) {
        return IntStream.range(2 * from, 2 * to)
                .mapToObj(row -> (row % 2 == 0 ? "a," : "b,") + (1_700_000_000 + 3600L * (row / 2)) + ","
                        + (50 + 10 * Math.sin(row * Math.PI / 24) + new SplittableRandom(row).nextGaussian()))
                .toList();
    }

    private static Commands.Result ok(Object... arguments) {
        Commands.Result result = Commands.run(arguments);
        assertThat(result.code()).as(result.err()).isZero();
        return result;
    }

    /** The second part starts {@code overlap} rows before the first ends. It returns what the second run said. */
    private String assertTwoPartsAreOneRun(Path config, String header, List<String> rows, int cut, int overlap)
            throws IOException {
        List<String> whole =
                ok("filter", "-c", config, csv("t.csv", header, rows)).lines();
        List<String> parts = new ArrayList<>(
                ok("filter", "-c", config, csv("t.csv", header, rows.subList(0, cut)), "--save-state", state)
                        .lines());
        Commands.Result second = ok(
                "filter",
                "-c",
                config,
                csv("t.csv", header, rows.subList(cut - overlap, rows.size())),
                "--load-state",
                state);
        parts.addAll(second.lines());

        assertThat(whole).isNotEmpty();
        Deployment.assertSame(Map.of("all", parts), Map.of("all", whole));
        return second.err();
    }

    @ParameterizedTest
    @MethodSource("dev.undercurrent.cli.Examples#all")
    void anExampleThatIsCutAtARandomRowGivesTheBitsOfOneRun(Path example) throws IOException {
        String name = example.getFileName().toString().replace(".yaml", ".csv");
        List<String> lines = example.getParent().endsWith("windows")
                ? Files.readAllLines(simulated.resolve(name))
                : ok("simulate", "-c", example, "--steps", 80).lines();
        List<String> rows = lines.subList(1, Math.min(lines.size(), MOST_ROWS));
        SplittableRandom random = new SplittableRandom(name.hashCode());
        int cut = random.nextInt(1, rows.size());
        int overlap = random.nextInt(1, cut + 1);

        assertThat(assertTwoPartsAreOneRun(example, lines.get(0), rows, cut, 0)).doesNotContain("skipped");
        assertThat(assertTwoPartsAreOneRun(example, lines.get(0), rows, cut, overlap))
                .contains(": " + overlap + " row");
    }

    @Test
    void heldTicksStayHeldAndALateRowStillOvertakesThem() throws IOException {
        Path config = config("series: [{" + LEVEL + ", grace: 5s}]");
        List<String> rows = IntStream.of(1, 2, 4, 5, 3, 7, 6, 20, 21)
                .mapToObj(time -> "a,170000000" + time / 10 + "." + time % 10 + "," + time)
                .toList();
        for (int cut = 1; cut < rows.size(); cut++) {
            assertTwoPartsAreOneRun(config, HEADER, rows, cut, cut / 2);
        }
        assertThat(ok("filter", "-c", config, csv("t.csv", HEADER, rows), "--save-state", state)
                        .err())
                .isEmpty();
    }

    @Test
    void rowsThatShareTheLastTimeAreToldApartByTheirNumbers() throws IOException {
        Path config = config("{windows: [{every: 1m, take: sum}], series: [{" + LEVEL + "}]}");
        List<String> rows = Stream.of("0,1", "5,2", "5,3", "5,4", "5,5", "9,6")
                .map(row -> "a,170000000" + row)
                .toList();

        assertThat(assertTwoPartsAreOneRun(config, HEADER, rows, 3, 0)).doesNotContain("skipped");
        assertThat(assertTwoPartsAreOneRun(config, HEADER, rows, 3, 2)).contains("2 rows were skipped");
    }

    @Test
    void aLateRowThatStartsTheNextFileIsNotTakenForAnOldOne() throws IOException {
        List<String> rows = IntStream.concat(
                        IntStream.range(0, 300).map(second -> second == 0 ? -9000 : 10 + second),
                        IntStream.of(5, 310, 311, 9000))
                .mapToObj(second -> "a," + (1_700_002_800 + second) + "," + second)
                .toList();

        for (String yaml : List.of(
                "{windows: [{every: 1h, take: sum}], series: [{" + LEVEL + "}]}",
                "series: [{" + LEVEL + ", grace: 1h}]")) {
            assertThat(assertTwoPartsAreOneRun(config(yaml), HEADER, rows, 300, 0))
                    .doesNotContain("skipped");
        }
    }

    @Test
    void aWrongClockInTheLastRowDoesNotHideTheNextFile() throws IOException {
        List<String> rows = IntStream.range(0, 200)
                .mapToObj(row -> "a," + (1_700_000_000 + 60 * row + (row == 100 ? 54_000 : 0)) + "," + row % 3)
                .toList();

        assertThat(assertTwoPartsAreOneRun(config("series: [{" + LEVEL + "}]"), HEADER, rows, 101, 0))
                .doesNotContain("skipped");
    }

    @Test
    void aRowFromTheFutureDoesNotEndTheOverlap() throws IOException {
        List<String> rows = List.of(
                "a,1700000001,1",
                "a,1700000002,2",
                "a,9000000000,3",
                "a,1700000003,4",
                "a,1700000004,5",
                "a,1700000005,6");

        assertThat(assertTwoPartsAreOneRun(config("series: [{" + LEVEL + ", grace: 1m}]"), HEADER, rows, 5, 4))
                .contains("3 rows were skipped");
    }

    @Test
    void anIncidentThatIsOpenIsShownAndClosesInTheNextRun() throws IOException {
        Path config = config("series: [{" + LEVEL + ", events: {above: 20}}]");
        List<String> rows = IntStream.range(0, 120)
                .mapToObj(row -> "a," + (1_700_000_000 + 60 * row) + "," + (row >= 20 && row < 50 ? 30 : 0))
                .toList();
        ok("filter", "-c", config, csv("t.csv", HEADER, rows), "--incidents", folder.resolve("whole.jsonl"));
        ok(
                "filter",
                "-c",
                config,
                csv("t.csv", HEADER, rows.subList(0, 45)),
                "--incidents",
                folder.resolve("1.jsonl"),
                "--save-state",
                state);
        ok(
                "filter",
                "-c",
                config,
                csv("t.csv", HEADER, rows.subList(45, 120)),
                "--incidents",
                folder.resolve("2.jsonl"),
                "--load-state",
                state);

        assertThat(ok("state", "show", "--file", state, "a", "--format", "json").out())
                .contains("\"kind\":\"above\"");
        assertThat(Files.readString(folder.resolve("2.jsonl"))).contains("\"above\"");
        assertThat(folder.resolve("whole.jsonl"))
                .hasContent(Files.readString(folder.resolve("1.jsonl")) + Files.readString(folder.resolve("2.jsonl")));
    }

    @Test
    void theRecipeOfANightlyJobGivesOneRunAndMayBeRepeated() throws IOException {
        Path config = config("series: [{model: auto-level}]");
        csv("monday.csv", HEADER, hours(0, 30));
        csv("tuesday.csv", HEADER, hours(20, 48));

        String found = Recipes.run("A nightly job", 0, folder).out()
                + Recipes.run("A nightly job", 1, folder).out();
        byte[] saved = Files.readAllBytes(folder.resolve("nightly.state"));
        Commands.Result again = Recipes.run("A nightly job", 1, folder);

        assertThat(found)
                .isEqualTo(ok("filter", "-c", config, csv("all.csv", HEADER, hours(0, 48)))
                        .out());
        assertThat(again.out()).isEmpty();
        assertThat(again.err()).contains("56 rows were skipped");
        assertThat(folder.resolve("nightly.state")).hasBinaryContent(saved);
    }

    @Test
    void aForecastAndAnEvaluationGoOnFromState() throws IOException {
        ok("evaluate", csv("t.csv", HEADER, hours(0, 200)), "--save-state", state);
        ok(
                "forecast",
                csv("t.csv", HEADER, hours(200, 300)),
                "--steps",
                3,
                "--load-state",
                state,
                "--save-state",
                state);
        ok("evaluate", csv("t.csv", HEADER, hours(300, 400)), "--load-state", state, "--save-state", state);

        assertThat(ok("forecast", csv("t.csv", HEADER, hours(400, 410)), "--steps", 3, "--load-state", state)
                        .out())
                .isEqualTo(ok("forecast", csv("t.csv", HEADER, hours(0, 410)), "--steps", 3)
                        .out());
    }

    @Test
    void showSaysWhatASeriesHasLearned() throws IOException {
        ok("filter", csv("t.csv", HEADER, hours(0, 400)), "--save-state", state);

        assertThat(ok("state", "show", "--file", state, "b").out())
                .contains("auto-level", "400, the last at 2023-12-01T13:13:20Z", "a tick every 1h", "noiseSd", " bytes")
                .containsPattern("seasons +day");
        assertThat(Commands.run("state", "show", "--file", state, "c").err()).contains("has no series", "\"a\", \"b\"");
    }

    @Test
    void stateThatDoesNotFitIsNamedBeforehandAndWhenItIsLoaded() throws IOException {
        ok(
                "filter",
                "-c",
                config("series: [{" + LEVEL + "}]"),
                csv("t.csv", HEADER, hours(0, 10)),
                "--save-state",
                folder.resolve("history.state"));
        Path changed = Files.writeString(
                folder.resolve("changed.yaml"),
                "series: [{match: a, transform: log, " + LEVEL + "}, {" + LEVEL.replace("noiseSd: 2", "noiseSd: 3")
                        + "}]");

        Commands.Result check = Recipes.run("Before a change of rules", 0, folder);
        Commands.Result run = ok(
                "filter",
                "-c",
                changed,
                csv("t.csv", HEADER, hours(10, 11)),
                "--load-state",
                folder.resolve("history.state"));

        assertThat(check.out())
                .contains("1 series would keep their state, and 1 would be reset", "transform resets 1: \"a\"");
        assertThat(run.err())
                .contains("\"a\" does not fit its rule, whose transform has changed")
                .doesNotContain("\"b\"");
        assertThat(OnOneBroker.column(run.lines(), "status")).containsExactly("reset", "ok");
    }

    @Test
    void theStateOfASeriesWithoutARuleIsHandedOn() throws IOException {
        ok(
                "filter",
                "-c",
                config("series: [{" + LEVEL + "}]"),
                csv("t.csv", HEADER, hours(0, 10)),
                "--save-state",
                state);

        Commands.Result run = ok(
                "filter",
                "-c",
                config("series: [{match: a, " + LEVEL + "}]"),
                csv("t.csv", HEADER, hours(10, 11).subList(0, 1)),
                "--load-state",
                state,
                "--save-state",
                state);

        assertThat(run.err()).contains("\"b\" matches no rule");
        assertThat(ok("state", "show", "--file", state, "b", "--format", "json").out())
                .contains("\"steps\":10,");
    }

    @Test
    void aRunThatFailsChangesNoFile() throws IOException {
        Path ticks = csv("t.csv", HEADER, hours(0, 10));
        ok("filter", ticks, "--save-state", state);
        byte[] saved = Files.readAllBytes(state);
        Path cut = Files.write(folder.resolve("cut.state"), Arrays.copyOf(saved, saved.length - 1));

        Commands.Result damaged = Commands.run("filter", ticks, "--load-state", cut, "--save-state", state);
        Commands.Result rejecting = Commands.run(
                "filter",
                "--strict",
                csv("t.csv", HEADER, List.of("a,1800000000,1", "a,1800000001,x")),
                "--save-state",
                state);

        assertThat(damaged.err()).contains("cut short");
        assertThat(damaged.out()).isEmpty();
        assertThat(List.of(damaged.code(), rejecting.code())).doesNotContain(0);
        assertThat(Commands.run("filter", ticks, "--save-state", ticks).code()).isEqualTo(2);
        assertThat(Commands.run("filter", ticks, "--save-state", config("seed: 1"))
                        .err())
                .contains("is not overwritten");
        assertThat(state).hasBinaryContent(saved);
        assertThat(folder).isDirectoryNotContaining("glob:**.tmp");
    }
}
