package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Warnings of a crossing, on signals whose crossing is known. */
class WillCrossTest {
    private static final Instant START = Instant.parse("2021-01-04T00:00:00Z");
    private static final String TREND = "model: {type: structural, processSd: 0.001, slopeSd: 0.00001, noiseSd: 0.1}";

    /** The estimates that warn. The series is restored from its snapshot now and then. */
    private static List<Estimate> warnings(Rule rule, int seconds, int count, IntToDoubleFunction signal) {
        Random random = new Random(1);
        Series series = new Series("s", rule);
        List<Estimate> all = new ArrayList<>();
        for (int t = 0; t < count; t++) {
            series = t % 7 == 0 ? Series.restore("s", rule, series.snapshot()) : series;
            series.accept(
                    Tick.of(signal.applyAsDouble(t) + 0.1 * random.nextGaussian())
                            .at(START.plusSeconds((long) seconds * t)),
                    all::add);
        }
        return all.stream()
                .filter(estimate -> estimate.events().stream().anyMatch(event -> event.kind() == Event.Kind.WILL_CROSS))
                .toList();
    }

    private static long expectedStep(Estimate warning, int seconds) {
        return Duration.between(START, warning.expectedAt().orElseThrow()).toSeconds() / seconds;
    }

    @Test
    void aRampIsWarnedOfOnceWithItsTimeOnEitherSide() {
        for (int side : new int[] {1, -1}) {
            Rule rule = Runs.rule(TREND, "events: {above: 100, below: -100, within: 4h}");
            assertThat(warnings(rule, 60, 1100, t -> side * (60 + 0.04 * t)))
                    .singleElement()
                    .satisfies(warning -> {
                        assertThat(warning.step()).isBetween(755L, 780L);
                        assertThat(expectedStep(warning, 60)).isBetween(995L, 1005L);
                    });
        }
    }

    @Test
    void aSeriesThatIsAlreadyBeyondOrStaysAwayGetsNoWarning() {
        Rule rule = Runs.rule(TREND, "events: {above: 100, within: 4h}");
        assertThat(warnings(rule, 60, 300, t -> 101 + 0.04 * t)).isEmpty();
        assertThat(warnings(rule, 60, 300, t -> 95)).isEmpty();
    }

    @Test
    void aPeakInsideTheWindowIsFoundThoughItsEndIsLow() {
        Rule rule = Runs.rule(
                "model: {type: structural, processSd: 0.001, slopeSd: 0.00001, noiseSd: 0.1, seasons: [{period: 1d, harmonics: 1, sd: 0}]}",
                "interval: 1h",
                "events: {above: 100, within: 36h, holdOff: 2}");
        // The peaks are at 6 o'clock, and the first to pass 100 is that of hour 246.
        List<Estimate> warnings =
                warnings(rule, 3600, 245, t -> 78.3 + 0.05 * t + 10 * StrictMath.sin(2 * Math.PI * t / 24));
        assertThat(warnings).singleElement().satisfies(warning -> {
            assertThat(warning.step()).isBetween(209L, 212L);
            assertThat(expectedStep(warning, 3600)).isEqualTo(245);
        });
    }

    @Test
    void aWindowNeedsABound() {
        assertThatThrownBy(() -> Runs.rule(TREND, "events: {within: 1h}"))
                .hasMessageContaining("within has no effect without above or below");
    }
}
