package dev.undercurrent.topology.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A live series, two of whose ticks are dated just under {@code maxAhead} after their arrival. */
class WrongClockServiceTest {
    private static final String RULES =
            "series: [{interval: 1m, model: {type: local-trend, processSd: 1, slopeSd: 0.1, noiseSd: 2}, filter: kalman}]";
    private static final int TICKS = 20;

    @ParameterizedTest
    @ValueSource(ints = {0, 10})
    void noTickIsLostWhereverTheServiceRestarts(int firstWrong) {
        List<String> undisturbed = new ArrayList<>();
        run(Map.of(), 0, TICKS, firstWrong, undisturbed);
        assertThat(undisturbed).hasSize(TICKS);

        for (int stop = firstWrong + 1; stop <= firstWrong + 3; stop++) {
            List<String> restarted = new ArrayList<>();
            run(run(Map.of(), 0, stop, firstWrong, restarted), stop, TICKS, firstWrong, restarted);
            assertThat(restarted).isEqualTo(undisturbed);
        }
    }

    /** Sends one tick a minute to a service that starts on a store, and returns what it has stored by the end. */
    private static Map<Bytes, byte[]> run(
            Map<Bytes, byte[]> stored, int from, int to, int firstWrong, List<String> estimates) {
        try (Harness harness = new Harness(RULES, stored)) {
            harness.pass(Duration.ofMinutes(from));
            for (int minute = from; minute < to; minute++) {
                boolean wrong = minute == firstWrong || minute == firstWrong + 1;
                Instant time = Harness.NOW.plus(Duration.ofMinutes(minute).plusHours(wrong ? 23 : 0));
                harness.send("a", "{\"time\": \"" + time + "\", \"value\": " + minute * 7 % 5 + "}");
                harness.pass(Duration.ofMinutes(1));
            }
            estimates.addAll(harness.estimates());
            return harness.stored();
        }
    }
}
