package dev.undercurrent.serdes.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Rejection;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeFormatTest {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            auto                | 2024-03-01T09:30:00Z           | 2024-03-01T09:30:00Z
            auto                | 2024-03-01T09:30:00.25+05:30   | 2024-03-01T04:00:00.250Z
            auto                | 2024-03-01 09:30:00 -0100      | 2024-03-01T10:30:00Z
            auto                | 2024-03-01 09:30               | 2024-03-01T14:30:00Z
            auto                | 2024-07-01                     | 2024-07-01T04:00:00Z
            auto                | 2024/7/1 1:05:00 PM UTC        | 2024-07-01T13:05:00Z
            auto                | 20240301T093000Z               | 2024-03-01T09:30:00Z
            auto                | 01-Mar-2024 12:00 AM GMT       | 2024-03-01T00:00:00Z
            auto                | March 1, 2024 09:30Z           | 2024-03-01T09:30:00Z
            auto                | 1871-01-01T00:00:00Z           | 1871-01-01T00:00:00Z
            auto                | 1709285400                     | 2024-03-01T09:30:00Z
            auto                | 1709285400.5                   | 2024-03-01T09:30:00.500Z
            auto                | 1709285400001                  | 2024-03-01T09:30:00.001Z
            auto                | 1709285400000001               | 2024-03-01T09:30:00.000001Z
            auto                | 1709285400000000001            | 2024-03-01T09:30:00.000000001Z
            auto                | -86400                         | 1969-12-31T00:00:00Z
            epoch-millis        | 1500                           | 1970-01-01T00:00:01.500Z
            spreadsheet         | 45352.3958333333               | 2024-03-01T14:30:00Z
            M/d/yyyy            | 1/4/1999                       | 1999-01-04T05:00:00Z
            yyyy                | 1971                           | 1971-01-01T05:00:00Z
            dd.MM.yyyy HH:mmXXX | 01.03.2024 09:30+01:00         | 2024-03-01T08:30:00Z
            """)
    void readsTimes(String format, String text, Instant expected) throws RejectedException {
        assertThat(TimeFormat.named(format).read(text, NEW_YORK)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            auto     | 01/02/2024           | day or the month first
            auto     | 01/02/24             | four-digit year
            auto     | 2024-02-30           | not a real date
            auto     | 2024-03-01 09:30 EST | set input.timeFormat
            auto     | 1e30                 | outside the years
            M/d/yyyy | 2/30/2024            | not a date in the timeFormat
            """)
    void saysWhyATimeCannotBeRead(String format, String text, String message) {
        assertThatThrownBy(() -> TimeFormat.named(format).read(text, NEW_YORK))
                .hasMessageContaining(text)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"YYYY-MM-DD", "yyyy-mm-dd", "yyyy-MM-dd hh:mm", "%Y-%m-%d", "HH:mm"})
    void refusesPatternsThatWouldReadSomethingElse(String pattern) {
        assertThatThrownBy(() -> TimeFormat.named(pattern)).isInstanceOf(IllegalArgumentException.class);
    }

    @Property(tries = 500, seed = "1")
    void everyIsoTimeReadsBack(@ForAll long seed) throws RejectedException {
        SplittableRandom random = new SplittableRandom(seed);
        Instant time = Instant.ofEpochSecond(
                random.nextLong(-60_000_000_000L, 250_000_000_000L), random.nextInt(1_000_000_000));
        assertThat(CommonTimes.YEAR_FIRST.read(time.toString(), NEW_YORK)).isEqualTo(time);
        assertThat(CommonTimes.YEAR_FIRST.read(
                        time.atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 48)))
                                .toString(),
                        NEW_YORK))
                .isEqualTo(time);
    }

    @Property(tries = 1000, seed = "2")
    void aDamagedTimeIsATimeOrARejection(
            @ForAll @IntRange(max = 28) int at, @ForAll char damage, @ForAll CommonTimes format) {
        StringBuilder text = new StringBuilder("2024-03-01T09:30:00.250+05:30");
        text.setCharAt(at, damage);
        try {
            assertThat(format.read(text.toString(), NEW_YORK)).isBetween(TimeFormat.EARLIEST, TimeFormat.LATEST);
        } catch (RejectedException e) {
            assertThat(e.rejection().reason()).isEqualTo(Rejection.Reason.UNREADABLE);
        }
    }

    @Test
    void aCountInDigitsAloneIsTheSameTimeAsWithAFractionOfZero() {
        SplittableRandom random = new SplittableRandom(4);
        List<TimeFormat> formats = Stream.<TimeFormat>concat(
                        Stream.of(Epoch.values()), Stream.of(CommonTimes.YEAR_FIRST))
                .toList();
        for (int trial = 0; trial < 2000; trial++) {
            String count = random.ints(1 + random.nextInt(20), 0, 10)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining());
            for (TimeFormat format : formats) {
                assertThat(readIfPossible(format, count)).as(count).isEqualTo(readIfPossible(format, count + ".0"));
            }
        }
    }

    private static Optional<Instant> readIfPossible(TimeFormat format, String text) {
        try {
            return Optional.of(format.read(text, ZoneOffset.UTC));
        } catch (RejectedException e) {
            return Optional.empty();
        }
    }
}
