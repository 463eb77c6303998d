package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files in which some rows are dated a month ahead. */
class WrongClockFileTest {
    private static final Instant START = Instant.parse("2023-05-14T00:00:00Z");
    private static final int ROWS = 200;

    private static String table(int firstWrong, int wrong) {
        return IntStream.range(0, ROWS)
                .mapToObj(row -> START.plusSeconds(60L * row)
                                .plus(Duration.ofDays(row >= firstWrong && row < firstWrong + wrong ? 30 : 0))
                        + "," + (10 + row * 7 % 5))
                .collect(Collectors.joining("\n", "time,value\n", "\n"));
    }

    @ParameterizedTest
    @CsvSource({"filter, 0, 1", "filter, 0, 3", "filter, 100, 2", "smooth, 0, 1", "smooth, 100, 2"})
    void aFewWrongRowsCostNoOthers(String command, int first, int count) {
        Commands.Result result = Commands.pipe(table(first, count), command, "-");
        assertThat(result.lines()).hasSize(ROWS).last().asString().contains("2023-05-14T03:19:00Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"filter", "smooth"})
    void rowsThatAreTakenBackAreToldOf(String command) {
        assertThat(Commands.pipe(table(100, 2), command, "-").err())
                .contains(
                        "warning",
                        "from 2023-05-14T01:39:00Z to 2023-06-13T01:40:00Z and comes back to 2023-05-14T01:42:00Z");
        assertThat(Commands.pipe(table(100, ROWS), command, "-").err()).doesNotContain("jumps");
    }

    @ParameterizedTest
    @ValueSource(strings = {"filter", "smooth"})
    void aClockThatIsWrongForManyRowsIsNamed(String command) {
        assertThat(Commands.pipe(table(50, 40), command, "-").err())
                .contains("Time jumps from 2023-05-14T00:49:00Z to 2023-06-13T00:50:00Z", "a clock was probably wrong");
    }
}
