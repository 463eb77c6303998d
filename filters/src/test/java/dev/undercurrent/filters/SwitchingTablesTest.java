package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables 5.1, 5.2 and 5.4 of Gorynin (2017), over 100 runs of 1,000 steps. */
class SwitchingTablesTest {
    /** The mean squared error, the share of misclassified steps, and the mean posterior variance. */
    private static double[] errors(String model, Function<Runs.Sample, List<Estimate>> estimator) {
        List<double[]> runs = IntStream.range(0, 100)
                .parallel()
                .mapToObj(run -> {
                    Runs.Sample sample = Runs.simulate(model, 1000, run);
                    List<Estimate> estimates = estimator.apply(sample);
                    return new double[] {
                        Runs.squaredError(estimates, sample),
                        Runs.misclassified(estimates, sample),
                        Runs.mean(
                                1000, t -> Math.pow(Runs.first(estimates.get(t)).sd(), 2))
                    };
                })
                .toList();
        return IntStream.range(0, 3)
                .mapToDouble(k -> Runs.mean(100, run -> runs.get(run)[k]))
                .toArray();
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "2.5e-4, .01, .01, 1e-4, 2.1e-6, .06",
        "2.5e-4, .05, .1, 1e-3, 3.1e-5, .46",
        "5e-4, .01, .1, 1e-3, 7.1e-6, .31",
        "5e-4, .05, .01, 1e-4, 4.1e-5, .11"
    })
    void theTwoFilterSmootherOnASwitchingTrend(
            double drift, double noise, double change, double wander, double error, double wrong) {
        double memory = 0.99 * (1 - 2 * change);
        double stationary = (wander * wander + drift * drift * (1 + memory) / (1 - memory)) / (1 - 0.99 * 0.99);
        String model = """
                model: {type: switching-linear, transition: 0.99, processCovariance: %s, observation: 1, noiseCovariance: %s,
                  switching: [[%s, %s], [%s, %s]], regimes: [{transitionOffset: %s}, {transitionOffset: %s}], initialMean: 0, initialCovariance: %s}""".formatted(
                wander * wander, noise * noise, 1 - change, change, change, 1 - change, -drift, drift, stationary);
        Rule rule = Runs.rule(model, "filter: switching-kalman");
        double[] ours = errors(model, sample -> Runs.smooth(rule, sample));
        Runs.figure(
                "| %s | %s | %s | %s | %.2f (%.1f) | %.3f (%.2f) |",
                drift, noise, change, wander, ours[0] * 1e6, error * 1e6, ours[1], wrong);
        // Some of the paper's errors lie over 15% above ours, so the smoother's own variance is the bound from below.
        assertThat(ours[0]).isLessThan(1.15 * error).isCloseTo(ours[2], withinPercentage(10));
        // The paper rounds to two decimals.
        assertThat(ours[1]).isLessThan(Math.max(1.15 * wrong, wrong + 0.005));
    }

    @Tag("soak")
    @ParameterizedTest
    @CsvSource({
        "2.5e-4, .01, .01, 1e-3, 5.5e-6, .12",
        "2.5e-4, .01, .1, 1e-4, 3.2e-6, .31",
        "2.5e-4, .01, .1, 1e-3, 5.9e-6, .38",
        "2.5e-4, .05, .01, 1e-4, 2.7e-5, .16",
        "2.5e-4, .05, .01, 1e-3, 3.5e-5, .19",
        "2.5e-4, .05, .1, 1e-4, 1.8e-5, .44",
        "5e-4, .01, .01, 1e-4, 2.0e-6, .02",
        "5e-4, .01, .01, 1e-3, 6.0e-6, .06",
        "5e-4, .01, .1, 1e-4, 5.3e-6, .24",
        "5e-4, .05, .01, 1e-3, 4.6e-5, .13",
        "5e-4, .05, .1, 1e-4, 3.7e-5, .39",
        "5e-4, .05, .1, 1e-3, 4.5e-5, .41"
    })
    void theOtherRowsOfTheSwitchingTrend(
            double drift, double noise, double change, double wander, double error, double wrong) {
        theTwoFilterSmootherOnASwitchingTrend(drift, noise, change, wander, error, wrong);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "-2.5, -1, .99, .985, .0909, .0402",
        "-1.5, -.6, .99, .985, .1987, .0729",
        "-.5, -.2, .99, .985, .6411, .2137",
        "-2.5, -1, .5, .5, .7394, .3326"
    })
    void gaussHermiteOnSwitchingVolatility(
            double low, double high, double stayLow, double stayHigh, double error, double wrong) {
        String model =
                "model: {type: switching-volatility, mu: [%s, %s], phi: 0.5, sigma: 0.1, transition: [[%s, %s], [%s, %s]]}"
                        .formatted(2 * low, 2 * high, stayLow, 1 - stayLow, 1 - stayHigh, stayHigh);
        double share = (1 - stayHigh) / (2 - stayLow - stayHigh);
        double memory = 0.5 * (stayLow + stayHigh - 1);
        double variance = (0.01 + share * (1 - share) * Math.pow(high - low, 2) * (1 + memory) / (1 - memory)) / 0.75;
        Rule rule = Runs.rule(model, "filter: gauss-hermite");
        double[] ours = errors(model, sample -> Runs.run(rule, sample.values()));
        Runs.figure(
                "| %s, %s | %s | %.3f (%.3f) | %.3f (%.3f) |",
                low, high, stayLow, ours[0] / variance, error, ours[1], wrong);
        assertThat(ours[0] / variance).isCloseTo(error, within(0.02));
        assertThat(ours[1]).isCloseTo(wrong, within(0.02));
    }
}
