package dev.undercurrent.serdes.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UtcTimesTest {
    @Test
    void itAgreesWithTheJdkBothWays() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 20_000; trial++) {
            long unit = (long) Math.pow(10, random.nextInt(10));
            Instant time = Instant.ofEpochSecond(
                    random.nextLong(TimeFormat.EARLIEST.getEpochSecond(), TimeFormat.LATEST.getEpochSecond()),
                    random.nextInt(1_000_000_000) / unit * unit);
            assertThat(written(time)).isEqualTo(time.toString());
            assertThat(UtcTimes.parse(time.toString())).isEqualTo(time);
        }
    }

    @Test
    void theEndsOfTimeFit() {
        assertThat(written(Instant.MAX)).isEqualTo(Instant.MAX.toString());
        assertThat(written(Instant.MIN.plusNanos(1)))
                .isEqualTo(Instant.MIN.plusNanos(1).toString());
    }

    private static String written(Instant time) {
        byte[] out = new byte[1 + UtcTimes.MAX_BYTES];
        return new String(out, 1, UtcTimes.write(time, out, 1) - 1, UTF_8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "2024-02-30T00:00:00Z",
                "2024-03-01T09:30:00.Z",
                "2024-03-01T09:30:00",
                "2024-03-01T09:30:00+01:00",
                "2016-12-31T23:59:60Z"
            })
    void otherTextIsLeftToTheGeneralParser(String text) {
        assertThat(UtcTimes.parse(text)).isNull();
    }
}
