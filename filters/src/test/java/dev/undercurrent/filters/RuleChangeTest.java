package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A series that is restored under another rule. */
class RuleChangeTest {
    private static final List<double[]> VALUES =
            Runs.simulate(Examples.LEVEL, 51, 1).values();

    private static Estimate next(String before, String after) {
        Series series = new Series("a", Runs.rule(before));
        Runs.run(series, VALUES.subList(0, 50));
        return Runs.run(Series.restore("a", Runs.rule(after), series.snapshot()), VALUES.subList(50, 51))
                .get(0);
    }

    @Test
    void aChangedParameterTakesEffectOnTheKeptState() {
        Marginal kept = Runs.first(
                Runs.run(Runs.rule(Examples.LEVEL, "filter: kalman"), VALUES).get(49));
        Estimate next = next(
                Examples.LEVEL + ", filter: kalman",
                "model: {type: local-level, processSd: 3, noiseSd: 2}, filter: kalman");
        double predicted = kept.sd() * kept.sd() + 9;
        assertThat(next.status()).isEqualTo(Status.OK);
        assertThat(Runs.first(next).mean())
                .isCloseTo(
                        kept.mean() + predicted / (predicted + 4) * (VALUES.get(50)[0] - kept.mean()), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "filter: {particles: 5000}",
                "filter: {particles: 700}",
                "filter: apf",
                "smoothing: {lag: 4}, variance: paris"
            })
    void otherParticleSettingsKeepTheStateAndItsStatistics(String change) {
        Estimate unchanged = next(Examples.LEVEL, Examples.LEVEL);
        Estimate changed = next(Examples.LEVEL, Examples.LEVEL + ", " + change);
        assertThat(changed.status()).isEqualTo(Status.OK);
        assertThat(Runs.first(changed).mean()).isCloseTo(Runs.first(unchanged).mean(), within(0.12));
        assertThat(changed.logLikelihood()).isCloseTo(unchanged.logLikelihood(), within(0.2));
        assertThat(changed.statistics().get("level").get("average"))
                .isCloseTo(unchanged.statistics().get("level").get("average"), within(0.02));
    }

    @Test
    void aChangedParticleCountIsTheNewSize() {
        assertThat(next(Examples.LEVEL, Examples.LEVEL + ", filter: {particles: 50000}")
                        .ess()
                        .orElseThrow())
                .isGreaterThan(5000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {Examples.LEVEL + ", filter: kalman", Examples.LEVEL + ", transform: log", Examples.KITAGAWA})
    void aChangeThatCannotCarryTheStateStartsAfreshAndCountsOn(String after) {
        Estimate next = next(Examples.LEVEL, after);
        assertThat(next.status()).isEqualTo(Status.RESET);
        assertThat(next.step()).isEqualTo(50);
        assertThat(next.logLikelihood()).isEqualTo(next.logPredictive().orElseThrow());
    }
}
