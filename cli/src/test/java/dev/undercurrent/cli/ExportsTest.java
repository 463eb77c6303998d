package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on what other systems export. */
class ExportsTest {
    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path rows(String header, int count, IntFunction<String> cells) throws IOException {
        return file(
                "rows.csv",
                IntStream.range(0, count)
                        .mapToObj(row -> START.plusSeconds(60L * row) + "," + cells.apply(row))
                        .collect(joining("\n", header + "\n", "\n")));
    }

    private static String succeed(Object... arguments) {
        Commands.Result result = Commands.run(arguments);
        assertThat(result.code()).as(result.err()).isZero();
        return result.out();
    }

    /** One column of the estimates, under the configuration that {@code init} writes. */
    private List<String> afterInit(Path ticks, String column) throws IOException {
        List<String> lines = succeed(
                        "filter", "--strict", "--format", "csv", "-c", file("made.yaml", succeed("init", ticks)), ticks)
                .lines()
                .toList();
        int index = List.of(lines.get(0).split(",", -1)).indexOf(column);
        return lines.stream().skip(1).map(line -> line.split(",", -1)[index]).toList();
    }

    @Test
    void initTakesTheRateOfCountersOnlyAndAReleasedConfigurationGetsANotice() throws IOException {
        Path ticks = rows(
                "time,requests_total,height,restarting",
                200,
                row -> (row * 10 + row % 3) + "," + (row * 2.5 + 0.1 * (row % 3)) + "," + (row % 120 * 7 + row % 2));
        Commands.Result made = Commands.run("init", ticks);
        assertThat(made.out())
                .containsSubsequence("*_total", "rate", "match: restarting", "rate", "match: \"*\"")
                .doesNotContain("match: height");
        assertThat(made.err()).contains("only ever rise", "\"height\"");
        assertThat(Commands.run("filter", "-c", file("made.yaml", made.out()), ticks)
                        .err())
                .doesNotContain("running total");
        Commands.Result released = Commands.run("filter", "--fields", "requests_total", ticks);
        assertThat(released.err()).containsOnlyOnce("running total");
        assertThat(released.lines().get(199)).contains("\"observed\":[1991");
    }

    @Test
    void unitsFollowTheFirstRowOfEachColumnAndInitPinsThem() throws IOException {
        Path ticks = rows("time,latency,size", 3, List.of("900 ms,1 GiB", "1.03 s,512 MiB", "0,2 GiB")::get);
        assertThat(succeed("init", ticks)).contains("units: {latency: ms, size: GiB}");
        assertThat(afterInit(ticks, "observed.0")).containsExactly("900.0", "1.0", "1030.0", "0.5", "0.0", "2.0");
        assertThat(succeed("filter", "--value", "size", ticks)).contains("\"observed\":[0.5]");
    }

    @Test
    void initFindsParallelListsCollidingNamesAndTracks() throws IOException {
        assertThat(afterInit(file("weather.json", """
            {"latitude": 52.5, "hourly": {"time": ["2024-03-01T00:00", "2024-03-01T01:00"], "temperature": [1.5, 2.5], "wind": [7.1, 8.2]}}"""), "observed.0")).contains("1.5", "2.5", "7.1", "8.2");
        assertThat(afterInit(file("senml.jsonl", """
            [{"n": "d", "u": "Cel", "t": 1700000000, "v": 1}]
            [{"n": "d", "u": "%RH", "t": 1700000001, "v": 2}, {"n": "e", "u": "V", "t": 1700000001, "v": 3}]
            """), "series")).containsExactly("d{unit=Cel}", "d{unit=%RH}", "e");
        assertThat(afterInit(file("ride.gpx", """
            <gpx><trk><trkseg><trkpt lat="52.5" lon="13.4"><time>2024-03-01T09:30:00Z</time></trkpt></trkseg></trk></gpx>"""), "state.lat.mean")).containsExactly("52.5");
    }

    @Test
    void estimatesAndForecastsInParquetReadBackWithTheSameNumbers() throws IOException {
        Path ticks = rows("time,value", 50, row -> String.valueOf(Math.sin(row)));
        for (List<String> command : List.of(
                List.of("filter", "state_level_mean", "state.level.mean"),
                List.of("smooth", "state_level_mean", "state.level.mean"),
                List.of("forecast", "mean", "mean"))) {
            List<Object> arguments = new ArrayList<>(List.of(command.get(0), ticks));
            arguments.addAll(command.get(0).equals("forecast") ? List.of("--steps", 5) : List.of());
            Path parquet = folder.resolve("out.parquet");
            try (OutputStream out = Files.newOutputStream(parquet)) {
                assertThat(Main.run(
                                new Terminal(InputStream.nullInputStream(), out, System.err, false, false),
                                Stream.concat(arguments.stream(), Stream.of("--format", "parquet"))
                                        .map(String::valueOf)
                                        .toArray(String[]::new)))
                        .isZero();
            }
            Path csv = file(
                    "out.csv",
                    succeed(Stream.concat(arguments.stream(), Stream.of("--format", "csv"))
                            .toArray()));
            assertThat(succeed("filter", "--time", "time", "--value", command.get(1), parquet))
                    .isNotEmpty()
                    .isEqualTo(succeed("filter", "--time", "time", "--value", command.get(2), csv));
        }
    }

    @Test
    void fitGivesInJsonTheNumbersThatItGivesInYaml() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        Path ticks = rows("time,value", 300, row -> String.valueOf(5 * Math.sin(row / 20.0) + random.nextGaussian()));
        Map<String, Object> report =
                Json.readNumericObject(succeed("fit", "--format", "json", ticks).getBytes(UTF_8));
        Object noise = Tree.field(report.get("parameters"), "noiseSd");
        double value = (Double) Tree.field(noise, "value");
        assertThat(value).isCloseTo(1, within(3 * (Double) Tree.field(noise, "standardError")));
        assertThat(succeed("fit", ticks)).contains(String.format(Locale.ROOT, "%.5g", value));
        assertThat((Double) report.get("logLikelihood")).isBetween(-600.0, -400.0);
    }

    @Test
    void checkNamesALoginThatCannotWorkAndWhatTheStreamsProtocolLoses() throws IOException {
        Map<String, String> refused = Map.of(
                "kafka: {security.protocol: SASL_SSL}", "no login module",
                "kafka: {security.protocol: SASL_SSL, sasl.jaas.config: 'no.such.Module required;'}",
                        "no.such.Module, which is not found",
                "kafka: {sasl.client.callback.handler.class: no.such.Handler}", "under jars",
                "{kafka: {group.protocol: streams}, topics: {inputPattern: a.*}}", "cannot subscribe to a pattern");
        for (Map.Entry<String, String> each : refused.entrySet()) {
            Commands.Result result = Commands.run("check", "-c", file("c.yaml", each.getKey()));
            assertThat(result.code()).isEqualTo(2);
            assertThat(result.err()).contains(each.getValue());
        }
        assertThat(Commands.run("check", "-c", file("c.yaml", "kafka: {group.protocol: streams}"))
                        .err())
                .contains("is valid", "bypasses");
    }

    @Test
    void initFindsValuesThatLieDeeperThanTheirTimesAndTheZoneThatARecordNames() throws IOException {
        Path chart = file("chart.json", """
            {
            "result": [{"meta": {"symbol": "A", "timezone": "Europe/Berlin"}, "time": ["2024-07-01T00:00", "2024-07-02T00:00"],
              "quotes": [{"close": [1.5, 2.5]}]}]}""");
        assertThat(afterInit(chart, "observed.0")).containsExactly("1.5", "2.5");
        assertThat(afterInit(chart, "time")).startsWith("2024-06-30T22:00:00Z");
        assertThat(succeed("init", chart)).doesNotContain("/time/0");
    }

    @Test
    void eachSeriesOfALongTableHasItsOwnUnitAndEachTrackIsASeries() throws IOException {
        Path table = rows("time,series,value", 4, List.of("a,900 ms", "b,1 GiB", "a,1 s", "b,512 MiB")::get);
        assertThat(afterInit(table, "observed.0")).containsExactly("900.0", "1.0", "1000.0", "0.5");
        String track = "<trk><trkpt lat='1' lon='2'><time>2024-03-01T09:30:00Z</time></trkpt></trk>";
        assertThat(afterInit(file("two.gpx", "<gpx>" + track + track + "</gpx>"), "series"))
                .containsExactly("track-1", "track-2");
    }

    @Test
    void aQueueThatIsEmptiedIsNoCounter() throws IOException {
        assertThat(succeed("init", rows("time,queue_depth", 200, row -> "" + (row % 60 * 3 + row % 2))))
                .doesNotContain("rate");
    }
}
