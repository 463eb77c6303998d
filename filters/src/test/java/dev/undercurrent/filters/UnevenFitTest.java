package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fit of a rule with no interval, on ticks with gaps. */
class UnevenFitTest {
    private static int unevenHours(int tick) {
        return tick % 4 == 0 ? 30 : 1;
    }

    /** A walk with a standard deviation of 1 an hour, seen through noise of 0.3. */
    private static Fit fit(IntUnaryOperator hours, String... settings) {
        Random random = new Random(1);
        List<Tick> ticks = new ArrayList<>();
        Instant time = Instant.EPOCH;
        double level = 0;
        for (int t = 0; t < 400; t++) {
            time = time.plus(Duration.ofHours(hours.applyAsInt(t)));
            level += Math.sqrt(hours.applyAsInt(t)) * random.nextGaussian();
            ticks.add(Tick.of(level + 0.3 * random.nextGaussian()).at(time));
        }
        return Fitter.of(Runs.settings(settings)).fit("a", ticks);
    }

    @ParameterizedTest
    @ValueSource(strings = {"local-level", "local-trend"})
    void theUsualGapBecomesTheIntervalAndTheNoiseIsForThat(String model) {
        Fit fit = fit(UnevenFitTest::unevenHours, "model: " + model);

        assertThat(fit.rule().interval()).contains(Duration.ofHours(1));
        assertThat(fit.toString()).contains("a step is 1h");
        // The standard error is about 0.05, and a fit that ignores the gaps gives the root of their mean, 2.9.
        assertThat(fit.parameters().get("processSd").value()).isCloseTo(1, within(0.15));
    }

    @Test
    void evenTimesWithOneMissingRowNeedNoInterval() {
        Fit fit = fit(t -> t == 50 ? 2 : 1, "model: local-level");

        assertThat(fit.rule().interval()).isEmpty();
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void numbersThatMayBeMeantForOneTickGetAWarningAndNoInterval() {
        Fit fit = fit(UnevenFitTest::unevenHours, "model: {type: local-level, processSd: 2}");

        assertThat(fit.rule().interval()).isEmpty();
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("add interval: 1h"));
    }

    @Test
    void aFilterThatCannotSpanGapsIsNotGivenAnInterval() {
        Fit fit = fit(
                UnevenFitTest::unevenHours,
                "model: {type: equations, parameters: {sd: 10}, initial: 'x ~ normal(0, 50)', transition: \"x' ~ normal(0.9^dt * x, 25 * sqrt(dt))\", observation: 'y ~ normal(x, sd)'}",
                "filter: grid");

        assertThat(fit.rule().interval()).isEmpty();
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("the times are uneven"));
    }
}
