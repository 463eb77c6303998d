package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved in the ways that people, Windows and spreadsheets save it. */
class TickFileTest {
    private static final String CLEAN = """
            series,time,value
            caf\u00e9,2024-03-01T00:00:00Z,1228.1
            b,2024-03-02T00:00:00Z,-12.25
            caf\u00e9,2024-03-13T00:00:00Z,1244.78
            b,2024-03-14T00:00:00Z,0.5
            """;

    private static final String EUROPEAN = CLEAN.replace(',', ';').replace('.', ',');

    @TempDir
    Path folder;

    private final List<String> notices = new ArrayList<>();

    private List<String> read(byte[] bytes, Map<String, Object> input) throws IOException {
        return read(new FileSource(Files.write(folder.resolve("f.csv"), bytes), Progress.SILENT), input);
    }

    private List<String> read(Source source, Map<String, Object> input) throws IOException {
        List<String> rows = new ArrayList<>();
        new TickFile(source, InputMapping.from(new Settings(input)), Mapping.Origin.ofFile(null, "f"), notices::add)
                .read(
                        new TickFile.Sink() {
                            @Override
                            public void tick(long line, String series, Tick tick) {
                                rows.add(series + " "
                                        + tick.time().map(Instant::toString).orElse("-") + " "
                                        + Arrays.toString(tick.values()));
                            }

                            @Override
                            public void skipped() {
                                rows.add("skipped");
                            }

                            @Override
                            public void rejected(long line, String series, Rejection rejection) {
                                rows.add(line + ": " + rejection.message());
                            }
                        },
                        Progress.SILENT);
        return rows;
    }

    private List<String> read(String text) throws IOException {
        return read(text.getBytes(UTF_8), Map.of());
    }

    private static Arguments variant(String name, String text) {
        return Arguments.of(name, text.getBytes(UTF_8));
    }

    static Stream<Arguments> variants() throws IOException {
        List<String> reversed = new ArrayList<>(CLEAN.lines().toList());
        Collections.reverse(reversed.subList(1, reversed.size()));
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(CLEAN.getBytes(UTF_8));
        }
        return Stream.of(
                variant("clean", CLEAN),
                variant("byte-order mark", "\uFEFF" + CLEAN),
                Arguments.of(
                        "Excel's Unicode text",
                        ("\uFEFF" + CLEAN.replace(',', '\t').replace("\n", "\r\n"))
                                .getBytes(StandardCharsets.UTF_16LE)),
                Arguments.of("UTF-16 with no mark", CLEAN.getBytes(StandardCharsets.UTF_16BE)),
                Arguments.of("gzip", zipped.toByteArray()),
                variant("old Mac line ends", CLEAN.replace('\n', '\r')),
                variant("no last line end", CLEAN.strip()),
                variant("decomposed accent", CLEAN.replaceFirst("\u00e9", "e\u0301")),
                variant("semicolons", CLEAN.replace(',', ';')),
                variant("decimal commas", EUROPEAN),
                variant("thousands points", EUROPEAN.replace("1228", "1.228").replace("1244", "1.244")),
                variant("thousands commas", CLEAN.replace("1228.1", "\"1,228.1\"")),
                variant("all in quotes with spaces", CLEAN.replaceAll("[^,\n]+", " \"$0\"")),
                variant("header in capitals", CLEAN.replace("series,time,value", "SERIES ,Time,Value (USD)")),
                variant("no header", CLEAN.substring(CLEAN.indexOf('\n') + 1)),
                variant("title and details above", "sep=,\nQuarterly export\nRows,4\n\n" + CLEAN),
                variant("empty rows", CLEAN.replace("\nb", "\n\n  \n,,\nb") + "\n\n"),
                variant("trailing delimiters", CLEAN.replace("\n", ",\n")),
                variant("code fence", "```csv\n" + CLEAN + "```\n"),
                variant("files joined", CLEAN.replace("25\n", "25\n\uFEFFseries,time,value\n")),
                variant("newest first", String.join("\n", reversed)),
                variant("day first", CLEAN.replaceAll("2024-03-(..)T00:00:00Z", "$1.03.2024")),
                variant("month first", CLEAN.replaceAll("2024-03-(..)T00:00:00Z", "3/$1/2024 12:00 AM")),
                variant("compact dates", CLEAN.replaceAll("2024-03-(..)T00:00:00Z", "202403$1")),
                variant(
                        "date and time apart",
                        CLEAN.replace("time", "date,time").replaceAll("T(.{8})Z", ",$1")),
                variant(
                        "JSON Lines",
                        CLEAN.substring(CLEAN.indexOf('\n') + 1)
                                .replaceAll(
                                        "(.*),(.*),(.*)", "{\"series\": \"$1\", \"time\": \"$2\", \"value\": $3}")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("variants")
    void everyVariantGivesTheSameTicksFromAFileAndFromAPipe(String name, byte[] bytes) throws IOException {
        assertThat(read(bytes, Map.of()))
                .containsExactly(
                        "caf\u00e9 2024-03-01T00:00:00Z [1228.1]",
                        "b 2024-03-02T00:00:00Z [-12.25]",
                        "caf\u00e9 2024-03-13T00:00:00Z [1244.78]",
                        "b 2024-03-14T00:00:00Z [0.5]")
                .isEqualTo(read(new PipeSource("stdin", new ByteArrayInputStream(bytes), () -> {}), Map.of()));
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                Arguments.of("", "the file is empty"),
                Arguments.of(
                        "time,value\n01/02/2024,1\n01/03/2024,2\n",
                        ":2: the date \"01/02/2024\" could have the day or the month first"),
                Arguments.of(
                        "time,value\n1,\"1,120\"\n2,963\n",
                        ":2: the value \"1,120\" could have a decimal mark or a thousands separator"),
                Arguments.of("time;value\n1;1.120\n2;963\n", "set input.decimal"),
                Arguments.of("time,value\n45352,1\n45353,2\n", "could be a spreadsheet's date"),
                Arguments.of(
                        "Date,Open,Close\n2024-03-01,1,2\n",
                        "no column \"value\". The columns are \"Date\", \"Open\", \"Close\""),
                Arguments.of("value,value\n1,2\n", "both called"),
                Arguments.of("12,5\n11,75\n13,2\n", "there is no header"),
                Arguments.of("value,note\n1,a\n2,\"b\n3,c\n", ":3: a quote opens here"),
                Arguments.of("[\n{\"value\": 1}\n]", "one JSON document"),
                Arguments.of("PK\3\4 a workbook", "save it as CSV"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refusals")
    void whatTheFileDoesNotSettleIsRefusedWithItsCause(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    @Test
    void aLegacyCodePageMattersOnlyWhereItsTextIsUsed() throws IOException {
        Charset windows = Charset.forName("windows-1252");
        assertThatThrownBy(() -> read(CLEAN.getBytes(windows), Map.of())).hasMessageContaining("set input.encoding");
        assertThat(read(CLEAN.getBytes(windows), Map.of("encoding", "windows-1252")))
                .isEqualTo(read(CLEAN));
        assertThat(read("value,note\n1,\u00e9\n".getBytes(windows), Map.of())).containsExactly("f - [1.0]");
    }

    @Test
    void aPatternWithDayAndMonthTheWrongWayRoundIsRefused() {
        byte[] dayFirst = "time,value\n1/2/2024,1\n13/2/2024,2\n".getBytes(UTF_8);
        assertThatThrownBy(() -> read(dayFirst, Map.of("timeFormat", "M/d/yyyy")))
                .hasMessageContaining("but do fit d/M/yyyy");
    }

    @Test
    void aDateFarDownTheFileSettlesTheOrderOfDayAndMonth() throws IOException {
        assertThat(read("time,value\n" + "01/02/2024,1\n".repeat(2000) + "13/02/2024,1\n")
                        .get(0))
                .isEqualTo("f 2024-02-01T00:00:00Z [1.0]");
    }

    @Test
    void aBadRowIsRejectedByLineAndTheRestAreRead() throws IOException {
        assertThat(read("time,value\n1,1.5\n2,1,234.5\n3\n,4\n5,high\n6," + "9".repeat(70_000) + "\n7,\n"))
                .satisfiesExactly(
                        row -> assertThat(row).endsWith("[1.5]"),
                        row -> assertThat(row).startsWith("3: the row has 3 cells"),
                        row -> assertThat(row).startsWith("4: the row \"3\" has only 1"),
                        row -> assertThat(row).isEqualTo("5: the row has no time"),
                        row -> assertThat(row).isEqualTo("6: the value \"high\" is not a number"),
                        row -> assertThat(row).isEqualTo("7: the record is larger than 64 KB"),
                        row -> assertThat(row).endsWith("[NaN]"));
    }

    @Test
    void aSingleColumnMayHaveDecimalCommasAndMissingValues() throws IOException {
        assertThat(read("value\n12,5\n\"\"\n\n11,75\n")).containsExactly("f - [12.5]", "f - [NaN]", "f - [11.75]");
        assertThat(notices).singleElement().asString().contains("blank lines");
    }

    @Test
    void columnsCanBeNamedOrNumberedAndAValueCanBeAList() throws IOException {
        assertThat(read("t,a,b\n1,2,3\n".getBytes(UTF_8), Map.of("time", "t", "value", List.of("b", "a"))))
                .containsExactly("f 1970-01-01T00:00:01Z [3.0, 2.0]");
        assertThat(read("1,2,3\n".getBytes(UTF_8), Map.of("value", 3))).containsExactly("f - [3.0]");
        assertThat(read("value,note\n\"[1,2]\",x\n")).containsExactly("f - [1.0, 2.0]");
    }

    @Test
    void aLongFileWithTheNewestRowFirstIsTurnedRound() throws IOException {
        IntFunction<String> row = i -> (1_700_000_000 + i) + "," + i + "\n";
        String ascending = IntStream.range(0, 10_000).mapToObj(row).collect(Collectors.joining());
        String descending =
                IntStream.range(0, 10_000).mapToObj(i -> row.apply(9999 - i)).collect(Collectors.joining());
        assertThat(read("time,value\n" + descending)).hasSize(10_000).isEqualTo(read("time,value\n" + ascending));
        assertThat(notices).singleElement().asString().contains("newest row is first");
    }

    @Test
    void anyDamageGivesRowsOrAMessage() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        int readable = 0;
        for (int trial = 0; trial < 1000; trial++) {
            byte[] bytes = (trial % 2 == 0 ? CLEAN : EUROPEAN).getBytes(UTF_8);
            for (int damage = random.nextInt(1, 30); damage > 0; damage--) {
                bytes[random.nextInt(bytes.length)] =
                        random.nextBoolean() ? (byte) random.nextInt() : (byte) "\",;\n[{ ".charAt(random.nextInt(7));
            }
            try {
                readable += read(bytes, Map.of()).isEmpty() ? 0 : 1;
            } catch (InputException e) {
                assertThat(e).hasMessageContaining("f.csv");
            }
        }
        assertThat(readable).isPositive();
    }

    private List<String> read(String text, Map<String, Object> input) throws IOException {
        return read(text.getBytes(UTF_8), input);
    }

    @Test
    void aWideTableHasASeriesForEachColumnOfNumbers() throws IOException {
        assertThat(read("date,A,note,B\n2024-03-01,1,x,\n", Map.of("fields", "*")))
                .containsExactly("A 2024-03-01T00:00:00Z [1.0]", "B 2024-03-01T00:00:00Z [NaN]");
        assertThat(notices).singleElement().asString().contains("\"note\" holds text");
        assertThat(read(
                        "id,site,kind,a\n1,n,x,5\n1,s,y,6\n",
                        Map.of("fields", "a", "series", "id", "tags", "site", "where", Map.of("kind", "x"))))
                .containsExactly("1.a{site=n} - [5.0]", "skipped");
    }

    @Test
    void spacesSeparateColumnsButNotADateFromItsTimeNorThousands() throws IOException {
        assertThat(read("Title of it\n\n time   value\n2024-03-01 10:00  1.5\n2024-03-01 11:00\t2\n2024-03-01 12:00\n"))
                .containsExactly(
                        "f 2024-03-01T10:00:00Z [1.5]",
                        "f 2024-03-01T11:00:00Z [2.0]",
                        "6: the row \"2024-03-01 12:00\" has only 1 of the table's 2 cells");
        assertThat(read("my value\n1 228.5\n1 244.5\n")).containsExactly("f - [1228.5]", "f - [1244.5]");
    }

    @Test
    void twoRowsOfNamesGiveASeriesForEachTicker() throws IOException {
        List<String> expected = List.of("A 2024-03-01T00:00:00Z [1.0]", "7203 2024-03-01T00:00:00Z [2.0]");
        assertThat(read(
                        "Price,Close,Close,Low,Low\nTicker,A,7203,A,7203\nDate,,,,\n2024-03-01,1,2,3,4\n",
                        Map.of("value", "Close")))
                .isEqualTo(expected);
        assertThat(read(
                        "Ticker,A,A,7203,7203\nPrice,Close,Low,Close,Low\nDate,,,,\n2024-03-01,1,3,2,4\n",
                        Map.of("value", "Close")))
                .isEqualTo(expected);
    }

    @Test
    void eachTableOfAnInfluxExportHasItsOwnColumns() throws IOException {
        String export = """
                #datatype,string,long,dateTime:RFC3339,double,string,string
                ,result,table,_time,_value,_field,host
                ,,0,2024-03-01T00:00:00Z,1,idle,a

                #datatype,string,long,double,dateTime:RFC3339,string
                ,result,table,_value,_time,_field
                ,,1,2,2024-03-01T00:00:00Z,used
                """;
        assertThat(read(export, Map.of("series", "_field", "tags", "host")))
                .containsExactly("idle{host=a} 2024-03-01T00:00:00Z [1.0]", "used 2024-03-01T00:00:00Z [2.0]");
    }

    @Test
    void aShuffledFileLargerThanOneRunIsSorted() throws IOException {
        List<String> rows = new ArrayList<>(IntStream.range(0, 120_000)
                .mapToObj(i -> (1_700_000_000 + i) + "," + i)
                .toList());
        List<String> sorted = read("time,value\n" + String.join("\n", rows));
        Collections.shuffle(rows, new Random(1));
        assertThat(read("time,value\n" + String.join("\n", rows), Map.of("order", "sort"))
                        .equals(sorted))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 15, 30, 60})
    void theHourThatComesTwiceIsReadAsTwoInEitherOrderOfRows(int minutes) throws IOException {
        List<String> rows = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (int step = 0; step < 360 / minutes; step++) {
            Instant time = Instant.parse("2023-10-28T22:00:00Z").plusSeconds(60L * minutes * step);
            for (String series : List.of("a", "b")) {
                rows.add(series + "," + LocalDateTime.ofInstant(time, ZoneId.of("Europe/Berlin")) + "," + step);
                expected.add(series + " " + time + " [" + (double) step + "]");
            }
        }
        Map<String, Object> zone = Map.of("zone", "Europe/Berlin");
        assertThat(read("series,time,value\n" + String.join("\n", rows), zone)).isEqualTo(expected);
        Collections.reverse(rows);
        assertThat(read("series,time,value\n" + String.join("\n", rows), zone)).isEqualTo(expected);
    }

    @Test
    void tradesOfOneSecondAndTimesWithAnOffsetStayInTheFirstPass() throws IOException {
        assertThat(read(
                        "time,value\n2023-10-29 02:10:00,1\n2023-10-29 02:10:01,2\n2023-10-29 02:10:01,3\n2023-10-29 02:59:00,4\n2023-10-29T02:00:00+02:00,5\n",
                        Map.of("zone", "Europe/Berlin")))
                .allMatch(row -> row.contains("T00:"));
    }

    private List<String> timesOf(Stream<Long> counts) throws IOException {
        String table = counts.map(count -> count + ",1").collect(Collectors.joining("\n", "time,value\n", "\n"));
        return read(table.getBytes(UTF_8), Map.of("order", "oldest-first")).stream()
                .map(row -> row.split(" ", -1)[1])
                .toList();
    }

    @Test
    void countsInSeveralUnitsAreEachReadInTheirOwn() throws IOException {
        assertThat(timesOf(Stream.of(1_700_000_000L, 1_700_000_001_000_000_000L, 1_700_000_002_000L)))
                .containsExactly("2023-11-14T22:13:20Z", "2023-11-14T22:13:21Z", "2023-11-14T22:13:22Z");
        assertThat(timesOf(Stream.concat(
                        Stream.generate(() -> 1_700_000_000_000L).limit(2000), Stream.of(1_700_000_001_000_000L))))
                .endsWith("2023-11-14T22:13:20Z", "2023-11-14T22:13:21Z");
    }

    @Test
    void millisecondsThatReachBackTo1970AreNotTakenForSeconds() throws IOException {
        assertThat(timesOf(Stream.concat(
                        Stream.generate(() -> 1_700_000_000_000L).limit(2000),
                        Stream.of(1_728_000_000L, -86_400_000L))))
                .endsWith("1970-01-21T00:00:00Z", "1969-12-31T00:00:00Z");
    }
}
