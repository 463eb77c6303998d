package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Quasi-random and independent resampling, beside the plain particle filter. */
class SamplersTest {
    private static final String PLANE =
            "model: {type: linear-gaussian, transition: [[0.8, 0.1], [0, 0.7]], processCovariance: [[0.5, 0], [0, 0.5]], observation: [[1, 0], [0, 1]], noiseCovariance: [[2, 0], [0, 2]]}";

    /** The mean squared distance of the first component from a reference filter's, over several seeds. */
    private static double distance(
            String model, String filter, List<double[]> values, List<Estimate> reference, int seeds) {
        return Runs.mean(seeds, seed -> {
            List<Estimate> ours = Runs.run(
                    Runs.rule(model, "filter: {type: " + filter + "}, smoothing: none, variance: none, seed: " + seed),
                    values);
            return Runs.mean(
                    values.size(),
                    t -> Math.pow(
                            Runs.first(ours.get(t)).mean()
                                    - Runs.first(reference.get(t)).mean(),
                            2));
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theGainOfQuasiRandomPointsGrowsWithTheirNumber(int dimensions) {
        String model = dimensions == 1 ? Examples.SCALAR : PLANE;
        List<double[]> values = Runs.simulate(model, 100, 1).values();
        List<Estimate> exact = Runs.run(Runs.rule(model, "filter: kalman"), values);
        double[] gains = IntStream.of(64, 512, 4096)
                .mapToDouble(size -> distance(model, "sir, particles: " + size, values, exact, 6)
                        / distance(model, "sqmc, particles: " + size, values, exact, 6))
                .toArray();
        Runs.figure("sqmc in %d dimensions gains %.1f, %.1f and %.1f", dimensions, gains[0], gains[1], gains[2]);
        assertThat(gains[0]).isGreaterThan(1.5);
        assertThat(gains[1]).isGreaterThan(1.3 * gains[0]);
        assertThat(gains[2]).isGreaterThan(1.3 * gains[1]);
    }

    @Test
    void reweightedIndependentResamplingMatchesTheFullyAdaptedFilter() {
        Runs.Sample sample = Runs.simulate(Examples.ARCH, 4000, 2);
        ToDoubleFunction<String> error = filter -> Runs.squaredError(
                Runs.run(
                        Runs.rule(
                                Examples.ARCH,
                                "filter: {particles: 50, rescue: false, type: " + filter + "}, smoothing: none"),
                        sample.values()),
                sample);
        double adapted = error.applyAsDouble("apf, essThreshold: 1");
        double reweighted = error.applyAsDouble("isir, reweighted: true");
        Runs.figure(
                "ARCH: fully adapted %.3f, reweighted isir %.3f, isir %.3f, sir %.3f",
                adapted, reweighted, error.applyAsDouble("isir"), error.applyAsDouble("sir"));
        assertThat(reweighted).isCloseTo(adapted, withinPercentage(10)).isLessThan(error.applyAsDouble("sir"));
    }

    /** Each draws about 2,500 states a step: 50², or 1,275 moves and as many resampled. The bearing's sds are π/3600 and π/18000. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"0.3, 0.003, false", "0.05, 0.00087266, true", "0.01, 0.00017453, true"})
    void onSharpRangesAndBearingsItComparesWithSirAtEqualDraws(String rangeSd, String bearingSd, boolean wins) {
        String model =
                "model: {type: range-bearing, processSd: 3, rangeSd: %s, bearingSd: %s, initialMean: [-100, 100, 1, 1], initialSd: [1, 1, 1, 1]}"
                        .formatted(rangeSd, bearingSd);
        ToDoubleFunction<String> error = filter -> Math.sqrt(Runs.mean(300, run -> {
            Runs.Sample sample = Runs.simulate(model, 10, run);
            return Runs.squaredError(
                    Runs.run(
                            Runs.rule(
                                    model,
                                    "filter: {rescue: false, type: " + filter + "}, smoothing: none, variance: none"),
                            sample.values()),
                    sample);
        }));
        double independent = error.applyAsDouble("isir, particles: 50");
        double semi = error.applyAsDouble("isir, particles: 50, refresh: 25");
        double few = error.applyAsDouble("sir, particles: 50");
        double many = error.applyAsDouble("sir, particles: 1275");
        Runs.figure(
                "range %s and bearing %s: isir %.3f, refresh 25 %.3f, sir at equal draws %.3f, sir of 50 %.3f",
                rangeSd, bearingSd, independent, semi, many, few);
        assertThat(independent).isLessThan(few / 2);
        assertThat(semi).isLessThan(few / 2);
        assertThat(independent < many).isEqualTo(wins);
    }

    @ParameterizedTest
    @CsvSource({
        "sqmc, variance: adaptive-lag",
        "isir, variance: paris",
        "rbpf, variance: chan-lai",
        "grid, variance: backward",
        "gauss-hermite, smoothing: paris",
        "switching-kalman, smoothing: paris"
    })
    void whatTheoryDoesNotCoverIsRefusedByName(String filter, String option) {
        assertThatThrownBy(() -> Runs.rule(Examples.SCALAR, "filter: " + filter, option))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(filter);
    }
}
