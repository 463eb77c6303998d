package dev.undercurrent.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file's times are found by what a column holds, where its name does not show them. */
class TimeColumnTest {
    private static final int ROWS = 20;

    private static LocalDate day(int row) {
        return LocalDate.of(2021, 1, 4).plusDays(row);
    }

    private static Instant midnight(int row) {
        return day(row).atStartOfDay().toInstant(ZoneOffset.UTC);
    }

    private static String table(String header, IntFunction<String> start) {
        return header + "\n"
                + IntStream.range(0, ROWS)
                        .mapToObj(row -> start.apply(row) + "," + (10 + row * row % 7))
                        .collect(joining("\n"));
    }

    private static Arguments sample(String header, IntFunction<String> start, String column) {
        return Arguments.of(table(header, start), "\"" + column + "\"", midnight(ROWS - 1));
    }

    static Stream<Arguments> files() {
        return Stream.of(
                sample("ds,y", row -> day(row).toString(), "ds"),
                sample(",y", row -> day(row).toString(), "1"),
                sample("Tag,y", row -> day(row).format(DateTimeFormatter.ofPattern("dd.MM.yyyy")), "Tag"),
                sample("partition,y", row -> day(row).format(DateTimeFormatter.BASIC_ISO_DATE), "partition"),
                sample("when,y", row -> String.valueOf(midnight(row).toEpochMilli()), "when"),
                sample("year,period,y", row -> "2021," + day(row), "period"),
                sample("installed,read,y", row -> "2019-05-06," + day(row), "read"),
                sample("id,read,y", row -> (1_000_000_000 + row) + "," + day(row), "read"),
                Arguments.of(
                        table("day,time,y", row -> day(row / 10) + "," + (10 + row % 10) + ":30"),
                        "\"day\" and \"time\"",
                        Instant.parse("2021-01-05T19:30:00Z")),
                Arguments.of(
                        IntStream.range(0, ROWS)
                                .mapToObj(row -> "{\"ds\": \"" + day(row) + "\", \"y\": " + row % 7 + "}\n")
                                .collect(joining()),
                        "\"ds\"",
                        midnight(ROWS - 1)));
    }

    @ParameterizedTest
    @MethodSource("files")
    void theOnlyColumnOfTimesIsUsedAndNamed(String file, String column, Instant last) {
        Commands.Result result = Commands.pipe(file, "filter", "--value", "y", "-");

        assertThat(result.lines()).hasSize(ROWS).last().asString().contains("\"time\":\"" + last + "\"");
        assertThat(result.err()).containsOnlyOnce("the time is taken from " + column);
    }

    @ParameterizedTest
    @ValueSource(strings = {"filter", "smooth", "fit"})
    void itGivesWhatTheUsualNamesDoAndLeavesTheValueAsTheOnlyOtherColumn(String command) {
        IntFunction<String> uneven = row -> day(row + row / 3).toString();

        assertThat(Commands.pipe(table("ds,y", uneven), command, "-").out())
                .isNotEmpty()
                .isEqualTo(
                        Commands.pipe(table("time,value", uneven), command, "-").out());
    }

    @ParameterizedTest
    @MethodSource("countsOfTime")
    void initFindsCountsThatAreTimesUnderAnyName(IntFunction<String> time) {
        assertThat(Commands.pipe(table("when,y", time), "init", "-").out())
                .contains("time: when", "value: y", "interval: 1d");
    }

    static Stream<IntFunction<String>> countsOfTime() {
        return Stream.of(
                row -> String.valueOf(midnight(row).getEpochSecond()),
                row -> day(row).format(DateTimeFormatter.BASIC_ISO_DATE));
    }

    @Test
    void aChoiceOfColumnsIsLeftToTheUser() {
        String file = table("ordered,shipped,y", row -> day(row) + "," + day(row + 2));
        Commands.Result result = Commands.pipe(file, "filter", "--value", "y", "-");

        assertThat(result.out()).doesNotContain("\"time\"");
        assertThat(result.err()).contains("\"ordered\" and \"shipped\" each hold times", "--time");
        assertThat(Commands.pipe(file, "filter", "--value", "y", "--time", "shipped", "-")
                        .err())
                .isEmpty();
    }

    @Test
    void aMeterWhoseReadingsLookLikeTimesIsNoClock() {
        Commands.Result result = Commands.pipe(
                table("packets,y", row -> String.valueOf(1_700_000_000 + 100 * row * row)),
                "filter",
                "--value",
                "y",
                "-");

        assertThat(result.lines()).hasSize(ROWS).noneMatch(line -> line.contains("\"time\""));
        assertThat(result.err()).isEmpty();
    }
}
