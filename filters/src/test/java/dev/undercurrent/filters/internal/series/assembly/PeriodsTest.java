package dev.undercurrent.filters.internal.series.assembly;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.Hours;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodsTest {
    private static Periods periods(String every, String zone, String... hours) {
        return new Periods(
                Durations.parse(every).orElseThrow(),
                ZoneId.of(zone),
                Stream.of(hours).map(text -> Hours.parse(text).orElseThrow()).toList());
    }

    private static long at(String time) {
        return Micros.of(Instant.parse(time));
    }

    @ParameterizedTest
    @CsvSource({
        "1d, Europe/Berlin, 2024-03-31T12:00:00Z, 2024-03-30T23:00:00Z, 2024-03-31T22:00:00Z",
        "1d, Europe/Berlin, 2024-10-27T12:00:00Z, 2024-10-26T22:00:00Z, 2024-10-27T23:00:00Z",
        "1h, Europe/Berlin, 2024-10-27T01:30:00Z, 2024-10-27T01:00:00Z, 2024-10-27T02:00:00Z",
        "2h, Europe/Berlin, 2024-10-27T01:30:00Z, 2024-10-27T00:00:00Z, 2024-10-27T03:00:00Z",
        "2h, Europe/Berlin, 2024-03-31T01:30:00Z, 2024-03-31T01:00:00Z, 2024-03-31T02:00:00Z",
        "1h, Asia/Kathmandu, 2024-01-01T00:00:00Z, 2023-12-31T23:15:00Z, 2024-01-01T00:15:00Z",
        "1d, America/Sao_Paulo, 2018-11-04T12:00:00Z, 2018-11-04T03:00:00Z, 2018-11-05T02:00:00Z",
        "1d, America/Havana, 2023-11-05T05:30:00Z, 2023-11-05T04:00:00Z, 2023-11-06T05:00:00Z",
        "1w, UTC, 2024-01-07T23:59:59Z, 2024-01-01T00:00:00Z, 2024-01-08T00:00:00Z",
        "1m, UTC, 1969-12-31T23:59:30Z, 1969-12-31T23:59:00Z, 1970-01-01T00:00:00Z"
    })
    void aWindowFollowsTheLocalClock(String every, String zone, String time, Instant start, Instant end) {
        assertThat(Micros.instant(periods(every, zone).startOf(at(time)))).isEqualTo(start);
        assertThat(Micros.instant(periods(every, zone).endOf(at(time)))).isEqualTo(end);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Europe/Berlin", "Australia/Lord_Howe", "America/Havana", "Pacific/Apia", "America/Sao_Paulo"})
    void windowsTileAYearWithoutGapsOrOverlaps(String zone) {
        SplittableRandom random = new SplittableRandom(1);
        for (String every : List.of("45m", "1h", "2h", "7h", "1d", "1w")) {
            Periods periods = periods(every, zone);
            for (long start = periods.startOf(at("2011-02-01T00:00:00Z")); start < at("2012-02-01T00:00:00Z"); ) {
                long end = periods.endOf(start);
                long within = random.nextLong(start, end);
                assertThat(new long[] {periods.startOf(within), periods.startOf(end - 1), periods.endOf(within)})
                        .containsExactly(start, start, end);
                start = end;
            }
        }
    }

    @Test
    void theWindowAfterFridaysCloseIsThatOfMondaysOpening() {
        Periods periods = periods("1h", "America/New_York", "Mon-Fri 09:30-16:00");
        long close = at("2024-03-08T21:00:00Z");
        assertThat(periods.firstFrom(close)).isEqualTo(at("2024-03-11T13:00:00Z"));
        assertThat(periods.breaksBetween(close, periods.firstFrom(close))).isTrue();
        assertThat(periods.breaksBetween(at("2024-03-08T20:00:00Z"), at("2024-03-08T20:00:00Z")))
                .isFalse();
    }
}
