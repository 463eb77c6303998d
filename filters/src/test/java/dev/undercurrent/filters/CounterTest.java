package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What {@code rate} makes of ticks that say how they were counted. */
class CounterTest {
    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

    private static Tick tick(int second, double value, boolean delta, Integer since) {
        return Tick.of(value)
                .at(START.plusSeconds(second))
                .countedBy(new Tick.Counter(delta, Optional.ofNullable(since).map(START::plusSeconds)));
    }

    /** The observations, with NaN for none. The series is stored and restored after each tick. */
    private static List<Double> observed(String transform, Tick... ticks) {
        Rule rule = Rule.of(Map.of("model", "auto-level", "interval", "1m", "transform", transform));
        List<Double> observed = new ArrayList<>();
        Series series = new Series("s", rule);
        for (Tick tick : ticks) {
            series.accept(
                    tick,
                    estimate -> observed.add(estimate.status() == Status.OK ? estimate.observed()[0] : Double.NaN));
            series = Series.restore("s", rule, series.snapshot());
        }
        return observed;
    }

    @Test
    void aNewStartShowsARestartEvenIfTheTotalHasPassedTheOldOne() {
        assertThat(observed(
                        "rate",
                        tick(0, 5, false, 0),
                        tick(60, 15, false, 0),
                        tick(600, 80, false, 120),
                        tick(720, 100, false, 120),
                        tick(780, 110, false, 780)))
                .containsExactly(Double.NaN, 10.0, Double.NaN, 10.0, 10.0);
    }

    @Test
    void aDeltaIsDividedByTheTimeThatItCovers() {
        Tick[] ticks = {tick(60, 10, true, 0), tick(300, 5, true, 270), tick(420, 20, true, null)};
        assertThat(observed("rate", ticks)).containsExactly(10.0, 10.0, 10.0);
        assertThat(observed("none", ticks)).containsExactly(10.0, 5.0, 20.0);
    }
}
