package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RangeFileTest {
    private static final InputMapping PARIS = InputMapping.of(Map.of("zone", "Europe/Paris", "series", "host"));

    private static List<RangeFile.Range> read(String text, InputMapping ticks) throws IOException {
        return RangeFile.read(
                new PipeSource("log.csv", new ByteArrayInputStream(text.getBytes(UTF_8)), () -> {}), ticks);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "series,start,end\nweb*,2024-03-22T17:00:00Z,2024-03-22T18:30:00Z",
                "Outages of 2024\n\nFrom;To;Host;Cause\r\n22.03.2024 18:00;22.03.2024 19:30;web*;disk, full\r\n",
                "started_at\tended_at\tseries\n1711126800\t1711132200\tweb*"
            })
    void rangesAreReadAsPeopleWriteThem(String text) throws IOException {
        assertThat(read(text, PARIS))
                .extracting(RangeFile.Range::series, RangeFile.Range::start, RangeFile.Range::end)
                .containsExactly(tuple(
                        Optional.of("web*"),
                        Instant.parse("2024-03-22T17:00:00Z"),
                        Instant.parse("2024-03-22T18:30:00Z")));
    }

    @Test
    void anEndThatIsADateTakesInTheWholeLocalDay() throws IOException {
        assertThat(read("start,end\n2024-03-31,2024-03-31\n2024-03-30,2024-03-31 00:00", PARIS))
                .extracting(RangeFile.Range::end)
                .containsExactly(
                        Instant.parse("2024-03-31T21:59:59.999999999Z"), Instant.parse("2024-03-30T23:00:00Z"));
    }

    @Test
    void theTimeFormatOfTheTicksSettlesTheOrderOfDayAndMonth() throws IOException {
        InputMapping ticks = InputMapping.of(Map.of("timeFormat", "d/M/yyyy H:mm"));

        assertThat(read("start,end\n2/3/2024 0:00,4/3/2024 0:00", ticks).get(0).start())
                .isEqualTo("2024-03-02T00:00:00Z");
        assertThat(read("start,end\n2024-03-02,2024-03-04", ticks).get(0).start())
                .isEqualTo("2024-03-02T00:00:00Z");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "start,end~2024-03-05,2024-03-02 | log.csv:2: the range ends at \"2024-03-02\", which is before its start",
                "start,end~2024-03-01,2024-03-02~2024-03-05, | log.csv:3: the range has no end",
                "start,end~2024-03-01,2024-03-02~soon,2024-03-05 | log.csv:3: the time \"soon\"",
                "start,length~2024-03-01,5 | there is no column \"end\"",
                "start,end~2/3/2024,4/3/2024 | the day or the month first",
                "2024-03-01,2024-03-02 | there is no header",
                "start,end | there are no ranges",
                "{\"start\": 1} | this is JSON"
            })
    void aMistakeIsNamed(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('~', '\n'), PARIS))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Property(tries = 100, seed = "1")
    void anyRowsGiveRangesInOrderOrAMessage(@ForAll("cells") List<String> cells) throws IOException {
        try {
            assertThat(read("start,end,series\n" + String.join("", cells), PARIS))
                    .allSatisfy(range -> assertThat(range.start()).isBeforeOrEqualTo(range.end()));
        } catch (InputException e) {
            assertThat(e).hasMessageStartingWith("log.csv");
        }
    }

    @Provide
    Arbitrary<List<String>> cells() {
        return Arbitraries.of(
                        "2024-03-01,", "2024-03-02 10:00,", "13/3/2024,", "9999-12-31,", "5,", ",", "\"", "*", "\n")
                .list()
                .ofMaxSize(8);
    }
}
