package dev.undercurrent.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code init} on the files that people have: what it prints must read the file, and find the right series. */
class InitTest {
    private static final int ROWS = 40;

    @TempDir
    Path folder;

    private static String time(int step) {
        return Instant.ofEpochSecond(1_700_000_000L + 60L * step).toString();
    }

    /** A reading about a level, which is the same on every run. */
    private static double reading(int row, double level) {
        return level + new SplittableRandom(row).nextInt(-100, 100) / 64.0;
    }

    private static Arguments sample(String name, String header, IntFunction<String> row, String... series) {
        return Arguments.of(
                name,
                (header + IntStream.range(0, ROWS).mapToObj(row).collect(joining("\n"))).replace('\'', '"'),
                List.of(series));
    }

    static Stream<Arguments> samples() {
        return Stream.of(
                sample(
                        "a counter of rows and a constant",
                        ",Date,firmware,temp,note\n",
                        i -> i + "," + time(i) + ",3," + reading(i, 20) + ",fine",
                        "f"),
                sample(
                        "a column for each series",
                        "when;A;B\n",
                        i -> (time(i) + ";" + reading(i, 1) + ";" + reading(-i, 9)).replace('.', ','),
                        "A",
                        "B"),
                sample(
                        "a label that equal times show",
                        "time,ship,side,speed\n",
                        i -> time(i / 2) + ",s" + i % 2 + "," + (i % 3 == 0 ? "port" : "starboard") + ","
                                + reading(i, 5),
                        "s0",
                        "s1"),
                sample(
                        "a label that the levels show",
                        "time,room,t\n",
                        i -> time(i) + ",r" + i % 2 + "," + reading(i, 50 * (i % 2)),
                        "r0",
                        "r1"),
                sample(
                        "two labels at staggered times",
                        "time,press,part,value\n",
                        i -> time(i) + ",p" + i % 2 + ",q" + i / 2 % 2 + "," + reading(i, 40 * (i % 4)),
                        "p0{part=q0}",
                        "p1{part=q0}",
                        "p0{part=q1}",
                        "p1{part=q1}"),
                sample(
                        "a date in parts, and a row of units",
                        "#YY MM DD hh mm WSPD GST\n#yr mo dy hr mn m/s m/s\n",
                        i -> "2024 03 01 10 " + (10 + i) + " " + reading(i, 5) + " "
                                + (i % 3 == 0 ? reading(i, 9) : "MM"),
                        "WSPD",
                        "GST"),
                sample(
                        "spaces between a date and its time",
                        "Date Time Temp\n",
                        i -> "2024-03-01 10:" + (10 + i) + "   " + reading(i, 5),
                        "f"),
                sample(
                        "an export whose first table has fewer tags",
                        ",result,table,_time,_value,_field,_measurement\n",
                        i -> (i == 20 ? ",result,table,_time,_value,_field,_measurement,cpu\n" : "") + ",,0," + time(i)
                                + "," + reading(i, 5) + ",f,m" + (i < 20 ? "" : ",0"),
                        "m.f",
                        "m.f{cpu=0}"),
                sample(
                        "a label that is a number",
                        "time,channel,volts\n",
                        i -> time(i / 2) + "," + i % 2 + "," + reading(i, 5),
                        "0",
                        "1"),
                sample(
                        "trades of one second",
                        "time,side,price\n",
                        i -> time(i / 4) + "," + (i % 3 == 0 ? "buy" : "sell") + "," + reading(i, 5),
                        "f"),
                sample("no order", "time,value\n", i -> time(i * 7 % ROWS) + "," + reading(i, 5), "f"),
                sample(
                        "a date and a time of day",
                        "Day,Clock,load\n",
                        i -> "2024-03-01,10:" + (10 + i) + "," + reading(i, 5),
                        "f"),
                sample(
                        "words, and a switch among sensors",
                        "entity_id,state,last_changed\n",
                        i -> (i < 25
                                        ? "sensor.t," + (i == 3 ? "unavailable" : reading(i, 5))
                                        : "switch.s," + (i % 2 == 0 ? "on" : "off"))
                                + "," + time(i % 25),
                        "sensor.t"),
                sample(
                        "heartbeats",
                        "",
                        i -> "{'type':'" + (i % 4 == 0 ? "beat'" : "ticker','price':'" + reading(i, 5) + "'")
                                + ",'product_id':'X','sequence':" + (7 * i) + ",'time':'" + time(i) + "'}",
                        "X"),
                sample(
                        "batches",
                        "",
                        i -> "{'device':'d" + i % 2 + "','sent':'" + time(99) + "','data':[{'ts':"
                                + (1_700_000_000 + 2 * i) + ",'t':" + reading(i, 5) + "},{'ts':"
                                + (1_700_000_001 + 2 * i) + ",'t':" + reading(-i, 5) + "}]}",
                        "d0",
                        "d1"),
                sample(
                        "change events",
                        "",
                        i -> "{'op':'"
                                + (i == 5
                                        ? "d','after':null"
                                        : "c','after':{'id':" + i + ",'meter':'m','at':'" + time(i) + "','kwh':"
                                                + reading(i, 5) + "}")
                                + ",'source':{'lsn':" + i * i + "},'ts_ms':1700000000000}",
                        "m"),
                sample(
                        "a batch of Telegraf's",
                        "",
                        i -> "{'metrics':[{'name':'cpu','tags':{'cpu':'" + i % 2 + "'},'fields':{'idle':"
                                + reading(i, 5) + "},'timestamp':" + (1_700_000_000 + i / 2) + "}]}",
                        "cpu.idle{cpu=0}",
                        "cpu.idle{cpu=1}"),
                sample("SenML", "", i -> "[{'n':'a','t':" + (1_700_000_000 + i) + ",'v':" + reading(i, 5) + "}]", "a"));
    }

    private Commands.Result init(String text) throws IOException {
        Commands.Result made = Commands.run("init", Files.writeString(folder.resolve("f.txt"), text));
        assertThat(made.code()).as(made.err()).isZero();
        return made;
    }

    private Commands.Result filter(String yaml) throws IOException {
        return Commands.run(
                "filter",
                "--strict",
                "--config",
                Files.writeString(folder.resolve("made.yaml"), yaml),
                folder.resolve("f.txt"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("samples")
    void whatItPrintsReadsTheFile(String name, String text, List<String> series) throws IOException {
        Commands.Result made = init(text);
        Commands.Result filtered = filter(made.out());
        assertThat(filtered.code()).as(made.out() + filtered.err()).isZero();
        assertThat(OnOneBroker.column(filtered.lines(), "series").stream().distinct())
                .as(made.out())
                .containsExactlyElementsOf(series);
        assertThat(OnOneBroker.column(filtered.lines(), "time")).doesNotContainNull();
        assertThat(made.err()).contains("Found " + series.size() + " series");
    }

    /** Batches of two readings from some devices in turn, with a heartbeat as every fifth record. */
    private static String batches(int devices, String kind, String heartbeat) {
        return IntStream.range(0, ROWS)
                .mapToObj(i -> i % 5 == 4
                        ? heartbeat.replace("NUMBER", String.valueOf(reading(i, 90)))
                        : "{%s'device':'d%d','readings':[{'time':'%s','value':%s},{'time':'%s','value':%s}]}"
                                .formatted(
                                        kind,
                                        i % devices,
                                        time(2 * i),
                                        reading(i, 20),
                                        time(2 * i + 1),
                                        reading(-i, 20)))
                .collect(joining("\n"))
                .replace('\'', '"');
    }

    static Stream<Arguments> heartbeats() {
        return Stream.of(
                Arguments.of("", "{'heartbeat':true}"),
                Arguments.of("'type':'data',", "{'type':'heartbeat','device':'d0','load':NUMBER}"));
    }

    @ParameterizedTest
    @MethodSource("heartbeats")
    void heartbeatsAreSkippedAndADeviceThatComesLaterIsNot(String kind, String heartbeat) throws IOException {
        String yaml = init(batches(2, kind, heartbeat)).out();
        Files.writeString(folder.resolve("f.txt"), batches(3, kind, heartbeat));

        Commands.Result filtered = filter(yaml);

        assertThat(filtered.code()).as(yaml + filtered.err()).isZero();
        assertThat(OnOneBroker.column(filtered.lines(), "series")).as(yaml).containsOnly("d0", "d1", "d2");
    }

    @Test
    void itFindsTheIntervalAndANumberForNoValueAndSaysWhatItLeftOut() throws IOException {
        Commands.Result made = init("n,time,depth\n"
                + IntStream.range(0, ROWS)
                        .mapToObj(i -> i + "," + time(5 * i) + "," + (i == 9 ? -9999 : reading(i, 0)))
                        .collect(joining("\n")));
        assertThat(made.out()).contains("interval: 5m");
        assertThat(made.err()).contains("counter of rows: \"n\"");
        assertThat(OnOneBroker.column(filter(made.out()).lines(), "status").get(9))
                .isEqualTo("missing");
    }

    @Test
    void manyLateRowsAreBlamedOnMergedSeriesOrOnAnUnsortedFile() {
        IntFunction<String> file = stride -> "time,value\n"
                + IntStream.range(0, ROWS)
                        .mapToObj(i -> time(i * stride % 20) + ",1")
                        .collect(joining("\n"));
        assertThat(Commands.pipe(file.apply(1), "filter", "-").err()).contains("several series are probably merged");
        assertThat(Commands.pipe(file.apply(7), "filter", "-").err()).contains("probably unsorted");
    }

    @Test
    void theAutumnHourIsNotTakenForDisorder() throws IOException {
        Commands.Result made = init("time,value\n2024-10-27 02:30,1.5\n2024-10-27 02:45,2.5\n2024-10-27 02:00,1.5\n");
        assertThat(made.out()).doesNotContain("order");
        assertThat(made.err()).contains("set input.zone");
    }
}
