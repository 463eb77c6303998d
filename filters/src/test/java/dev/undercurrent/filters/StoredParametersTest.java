package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Snapshots that the first release wrote hold only the parameters that were being learned. Each is of 100 particles,
 * after as many ticks of the simulation below as its name says.
 */
class StoredParametersTest {
    private static final Map<String, String> TRUTH = Map.of(
            "local-level", "processSd: 40, noiseSd: 120, initialMean: 1000",
            "local-trend", "processSd: 20, slopeSd: 1, noiseSd: 120, initialMean: 1000",
            "stochastic-volatility", "mu: -9, phi: 0.9, sigma: 0.3",
            "dynamic-beta", "mu: -2.82, phi: 0.95, sigma: 0.06, c: 0.005");

    private static Rule rule(String model, String fixed) {
        return Runs.rule(
                "model: " + model,
                "learning: {fixed: [" + fixed + "]}, filter: {particles: 100}, smoothing: none, variance: none");
    }

    private static List<double[]> values(String model) {
        return Runs.simulate("model: {type: " + model + ", " + TRUTH.get(model) + "}", 400, 1)
                .values();
    }

    private static byte[] released(String model, int ticks) throws IOException {
        return Files.readAllBytes(Path.of("src/test/resources/format-1/" + model + "-" + ticks + ".snapshot"));
    }

    @ParameterizedTest
    @CsvSource({"local-level, noiseSd", "local-trend, noiseSd", "stochastic-volatility, mu", "dynamic-beta, sigma"})
    void missingParametersAreGuessedAgainFromTheNextTicks(String model, String fixed) throws IOException {
        Rule rule = rule(model, fixed);
        List<double[]> values = values(model);
        List<Estimate> whole = Runs.run(rule, values);
        List<Estimate> resumed = Runs.run(Series.restore("a", rule, released(model, 200)), values.subList(200, 400));

        assertThat(resumed).extracting(Estimate::status).containsOnly(Status.OK);
        assertThat(resumed.get(0).step()).isEqualTo(200);
        // A guess from 64 other ticks differs by some tens of percent, where a placeholder is off a hundredfold.
        double sdRatio = Runs.mean(
                100,
                t -> Runs.first(resumed.get(100 + t)).sd()
                        / Runs.first(whole.get(300 + t)).sd());
        assertThat(sdRatio).isBetween(0.6, 1.6);
        assertThat(Runs.last(resumed).logLikelihood())
                .isCloseTo(Runs.last(whole).logLikelihood(), within(25.0));
    }

    @Test
    void thatSecondWarmUpRestoresLikeAnyOtherState() throws IOException {
        Rule rule = rule("local-level", "noiseSd");
        List<double[]> values = values("local-level").subList(200, 280);
        Series series = Series.restore("a", rule, released("local-level", 200));
        for (Estimate expected : Runs.run(Series.restore("a", rule, released("local-level", 200)), values)) {
            series = Series.restore("a", rule, series.snapshot());
            assertThat(Runs.run(series, List.of(values.get((int) expected.step() - 200))))
                    .containsExactly(expected);
        }
    }

    @Test
    void withinTheFirstWarmUpTheStoredTicksGiveTheSameGuesses() throws IOException {
        Rule rule = rule("local-level", "noiseSd");
        List<double[]> values = values("local-level");
        List<Estimate> resumed =
                Runs.run(Series.restore("a", rule, released("local-level", 21)), values.subList(21, 40));
        assertThat(resumed)
                .extracting(Estimate::state)
                .isEqualTo(Runs.run(rule, values).subList(21, 40).stream()
                        .map(Estimate::state)
                        .toList());
    }

    @Test
    void aParameterThatIsGivenAndFixedFollowsTheConfiguration() {
        List<double[]> values = values("local-level");
        Series series = new Series("a", rule("{type: local-level, noiseSd: 120}", "noiseSd"));
        Runs.run(series, values.subList(0, 100));
        Series sharper = Series.restore("a", rule("{type: local-level, noiseSd: 10}", "noiseSd"), series.snapshot());
        double[] atTheMean = {
            Runs.first(Runs.run(
                                    Series.restore(
                                            "a",
                                            rule("{type: local-level, noiseSd: 120}", "noiseSd"),
                                            series.snapshot()),
                                    Runs.scalars(Double.NaN))
                            .get(0))
                    .mean()
        };
        assertThat(Runs.first(Runs.run(sharper, List.of(atTheMean)).get(0)).sd())
                .isLessThan(15);
    }
}
