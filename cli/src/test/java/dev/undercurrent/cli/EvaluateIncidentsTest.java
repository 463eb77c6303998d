package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code evaluate --labels} and {@code --incidents}, through the command line. */
class EvaluateIncidentsTest {
    private static final Instant START = Instant.parse("2024-03-04T00:00:00Z");

    /** Two weeks of hours. The second week is scored. */
    private static final int HOURS = 336;

    private static final String SECOND_WEEK = "--from=50%";

    /** A bound gives the same pages at every sensitivity, and under 0 there are no others. */
    private static final String BOUND =
            "series: [{model: {type: local-level, processSd: 100, noiseSd: 1}, filter: kalman, events: {sensitivity: 0, above: 500, holdOff: 2}%s}]";

    @TempDir
    Path folder;

    private static Instant hour(int t) {
        return START.plus(Duration.ofHours(t));
    }

    /** Noise around 100, which goes to 1000 for three hours from 200 and from 300. */
    private static double value(int t) {
        return ((t >= 200 && t < 203) || (t >= 300 && t < 303) ? 1000 : 100) + new Random(7919L * t).nextGaussian();
    }

    /** The first rise is labelled from two hours before it, the second is not, and there is a label with no rise. */
    private static boolean labelled(int t) {
        return (t >= 198 && t < 203) || t == 250;
    }

    private static String rows(String header, IntFunction<String> row) {
        return IntStream.range(0, HOURS).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    private static String labelledRows() {
        return rows("time,load,outage", t -> hour(t) + "," + value(t) + "," + (labelled(t) ? "Yes" : "0"));
    }

    private static String twoSeries() {
        return rows("time,series,value", t -> hour(t) + ",web1," + value(t) + "\n" + hour(t) + ",=db," + value(t));
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Scores the second week under {@link #BOUND} with more keys, as CSV. */
    private Commands.Result underBound(String keys, String rows, Object... options) throws IOException {
        Path config = file("bound.yaml", BOUND.replace("%s", keys));
        Stream<Object> usual = Stream.of("evaluate", "-", "-c", config, SECOND_WEEK, "--sensitivity=0", "--format=csv");
        Commands.Result result =
                Commands.pipe(rows, Stream.concat(usual, Stream.of(options)).toArray());
        assertThat(result.code()).as(result.err()).isZero();
        return result;
    }

    /** Some columns of each row that starts in this way. */
    private static List<String> cells(Commands.Result result, String start, String... columns) {
        List<String> header = List.of(result.lines().get(0).split(",", -1));
        return result.lines().stream()
                .filter(line -> line.matches(start + ".*"))
                .map(line -> Stream.of(columns)
                        .map(column -> line.split(",", -1)[header.indexOf(column)])
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static List<String> matches(Commands.Result result) {
        return cells(result, ".*bound.yaml", "found", "missed", "falseAlarms", "worstDelayTicks");
    }

    @Test
    void aColumnGivesFoundMissedFalseAlarmsAndTheDelayBesideTheZScore() throws IOException {
        Commands.Result result = underBound("", labelledRows(), "--labels", "outage");

        String[] columns = {"found", "missed", "falseAlarmsPerWeek", "medianDelaySeconds", "f1"};
        assertThat(cells(result, ".*bound.yaml", columns)).containsExactly("1 1 1.0 7200.0 0.5");
        assertThat(cells(result, "stdin,z-score,,20", columns)).containsExactly("1 1 1.0 7200.0 0.5");
        assertThat(result.err()).endsWith("Keep events: {sensitivity: 0}." + System.lineSeparator());
    }

    @Test
    void labelsStayWithTheirTicksInEveryLayout() throws IOException {
        IntFunction<String> json =
                t -> "{\"time\":\"" + hour(t) + "\",\"value\":" + value(t) + (labelled(t) ? ",\"bad\":true}" : "}");
        IntFunction<String> row = t -> hour(t) + "," + value(t) + (labelled(t) ? ",1" : ",");
        String header = "time,load,bad";

        assertThat(Stream.of(
                        underBound("", rows("", json), "--labels=bad"),
                        underBound("", rows(header, t -> row.apply(HOURS - 1 - t)), "--labels=bad"),
                        underBound("", rows(header, row), "--labels=bad", "--fields=*"),
                        underBound(", grace: 5h", rows(header, t -> row.apply(t ^ 3)), "--labels=bad")))
                .allSatisfy(result -> assertThat(matches(result)).containsExactly("1 1 1 2.0"));
    }

    @Test
    void withoutTimesRatesAreByTicks() throws IOException {
        Commands.Result result =
                underBound("", rows("load,bad", t -> value(t) + "," + labelled(t)), "--labels=bad", "--tolerance=0");

        assertThat(cells(result, ".*bound.yaml", "falseAlarmsPer1000Ticks", "falseAlarmsPerWeek", "medianDelayTicks"))
                .containsExactly(Numbers.format(1000.0 / 168) + "  2.0");
    }

    @Test
    void rangesLabelTheSeriesThatTheyMatch() throws IOException {
        Path ranges = file(
                "outages.csv",
                "series,start,end\nweb*," + hour(198) + "," + hour(202) + "\n,"
                        + hour(299).plusSeconds(60) + "," + hour(299).plusSeconds(120));

        Commands.Result result = underBound("", twoSeries(), "--labels", ranges);

        assertThat(cells(result, ".*bound.yaml", "series", "found", "falseAlarms", "worstDelayTicks"))
                .containsExactly("web1 2 0 2.0", "'=db 1 1 0.0", " 3 1 2.0");
        assertThat(cells(result, ",.*bound.yaml", "falseAlarmsPerWeek", "falseAlarmsPerSeriesWeek"))
                .containsExactly("1.0 0.5");
    }

    @Test
    void mutedTicksAreNeitherPagedForNorLabelled() throws IOException {
        Commands.Result result = underBound(
                ", mute: [{from: '" + hour(190) + "', to: '" + hour(210) + "'}]", labelledRows(), "--labels=outage");

        assertThat(cells(result, ".*(bound.yaml|z-score,,20)", "ticks", "pages", "found", "missed"))
                .containsExactly("148 1 0 1", "148 1 0 1");
        assertThat(result.err()).contains("under mute, which are not scored: 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"direction: both", "direction: down", "holdOff: 200", "above: 500"})
    void thePagesAreThoseOfFilterUnderTheSameRule(String setting) throws IOException {
        String ticks = rows("time,value", t -> hour(t) + "," + value(t));
        Path events = folder.resolve("events.jsonl");
        Path own = file("own.yaml", "series: [{model: auto-level, events: {" + setting + "}}]");
        Path keen = file("keen.yaml", "series: [{model: auto-level, events: {sensitivity: 8, " + setting + "}}]");
        List<String> filtered = new ArrayList<>();
        for (Path config : List.of(own, keen)) {
            Commands.pipe(ticks, "filter", "-", "-c", config, "--events", events);
            filtered.add(String.valueOf(Files.readAllLines(events).size()));
        }

        Commands.Result result = Commands.pipe(
                ticks, "evaluate", "-", "-c", own, "--incidents", "--sensitivity=8", "--from=0", "--format=csv");

        assertThat(cells(result, ".*own.yaml", "pages")).isEqualTo(filtered);
    }

    @Test
    void theTableEndsWithWhatToConfigure() throws IOException {
        Path deaf = file("deaf.yaml", "series: [{model: auto-level, events: {sensitivity: 0}}]");

        Commands.Result result =
                Commands.pipe(labelledRows(), "evaluate", "-", "-c", deaf, "--labels=outage", "--sensitivity=1");

        assertThat(result.out()).containsPattern("deaf.yaml +\\* 0 +0 +0 +2 ").contains("z-score > 10");
        assertThat(result.lines()).last().asString().endsWith("Put events: {sensitivity: 1} in each rule.");
    }

    @Test
    void severalConfigurationsAreComparedAndTheBestIsNamed() throws IOException {
        Path falls = file("falls.yaml", BOUND.replace("above: 500", "below: 0").replace("%s", ""));
        Path rises = file("rises.yaml", BOUND.replace("%s", ""));
        Path ticks = file("ticks.csv", labelledRows());

        Commands.Result result = Commands.run(
                "evaluate", ticks, "-c", falls, "-c", rises, "--labels=outage", "--sensitivity=0", "--format=json");

        assertThat(result.lines())
                .filteredOn(line -> line.contains("\"recommended\":true"))
                .singleElement()
                .asString()
                .contains("rises.yaml");
        assertThat(result.err()).contains("Use " + rises);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--labels=outages | there is no column \"outages\". The columns are \"time\", \"load\", \"outage\": give --labels",
                "--labels=load --value=outage | stdin:2: the label",
                "--labels=load --value=load | --labels names the column of the value",
                "--labels=absent.csv | absent.csv: there is no such file",
                "--labels=outage --tolerance=soon | --tolerance is \"soon\"",
                "--labels=outage --sensitivity=11 | --sensitivity is 11",
                "--labels=outage --from=100% | no tick can be scored",
                "--labels=outage --every=1 | --every is for forecasts",
                "--incidents --plot=scores.html | --plot charts only",
                "--incidents --tolerance=2 | --tolerance has no effect",
                "--sensitivity=2 | --sensitivity has no effect"
            })
    void aWrongOptionIsNamed(String options, String message) {
        Commands.Result result = Commands.pipe(labelledRows(), (Object[]) ("evaluate - " + options).split(" ", -1));

        assertThat(result.code()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "web2,2024-03-10,2024-03-11 | log.csv:2: no series matches \"web2\". The series are \"web1\", \"=db\"",
                "web1,2023-03-10,2023-03-11 | lies outside the ticks of \"web1\"",
                ",2025-03-10,2025-03-11 | lies outside the ticks of every series"
            })
    void aRangeThatLabelsNothingIsRefused(String range, String message) throws IOException {
        Commands.Result result =
                Commands.pipe(twoSeries(), "evaluate", "-", "--labels", file("log.csv", "series,start,end\n" + range));

        assertThat(result.code()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }
}
