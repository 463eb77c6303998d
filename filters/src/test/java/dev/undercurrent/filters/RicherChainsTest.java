package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.undercurrent.filters.internal.fit.Fitted;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.law.NoncentralGamma;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Chains with emissions by pair, with gamma noise, and with a network. */
class RicherChainsTest {
    /** Gorynin's (2017) Table 4.1. Under gamma noise his μ is the least value, which lies one sd below the mean. */
    private static String chain(double epsilon, double rho, boolean gamma) {
        return "model: {type: markov-chain, mean: %s, sd: [[14, 9], [7, 20]], transition: [[%s, %s], [%3$s, %2$s]], correlation: [[%s, %4$s], [%4$s, %4$s]]%s}"
                .formatted(
                        gamma ? "[[9, 12], [4, 25]]" : "[[-5, 3], [-3, 5]]",
                        1 - 2 * epsilon,
                        2 * epsilon,
                        rho,
                        gamma ? ", shape: 1" : "");
    }

    @ParameterizedTest
    @CsvSource({
        "0.05, 0, false, 0.203",
        "0.2, 0.7, false, 0.257",
        "0.35, 0.9, false, 0.116",
        "0.05, 0, true, 0.077",
        "0.2, 0.7, true, 0.189",
        "0.35, 0.9, true, 0.068"
    })
    void smoothingMisclassifiesAsOftenAsAnIndependentImplementation(
            double epsilon, double rho, boolean gamma, double expected) {
        Runs.Sample sample = Runs.simulate(chain(epsilon, rho, gamma), 20_000, 1);
        List<Estimate> estimates = Runs.smooth(Runs.rule(chain(epsilon, rho, gamma), "filter: forward"), sample);
        double found = Runs.misclassified(estimates, sample);
        Runs.figure("chain by pair, gamma %s, epsilon %s, rho %s: misclassified %.3f", gamma, epsilon, rho, found);
        assertThat(found).isCloseTo(expected, within(0.015));
        assertThat(Runs.mean(estimates.size(), t -> estimates.get(t).pit()[0] < 0.1 ? 1 : 0))
                .isCloseTo(0.1, within(0.007));
    }

    /** The density is summed in one way and the distribution function in another. */
    @ParameterizedTest
    @CsvSource({"1, 0", "0.3, 2", "2.5, 40", "7, 3000"})
    void theNoncentralDensityIsTheSlopeOfItsDistributionFunction(double shape, double noncentrality) {
        double sd = Math.sqrt(shape + 2 * noncentrality);
        for (double x : new double[] {0.9 * (shape + noncentrality), shape + noncentrality + 2 * sd}) {
            double rise = Normal.cdf(NoncentralGamma.normalScore(x + 1e-3 * sd, shape, noncentrality))
                    - Normal.cdf(NoncentralGamma.normalScore(x - 1e-3 * sd, shape, noncentrality));
            assertThat(Math.exp(NoncentralGamma.logDensity(x, shape, noncentrality)))
                    .isCloseTo(rise / (2e-3 * sd), withinPercentage(0.01));
        }
    }

    static Stream<String> exactRules() {
        return Stream.of(
                chain(0.2, 0.7, false) + ", filter: forward",
                chain(0.2, 0.7, true) + ", filter: forward",
                Examples.PAIRWISE + ", filter: forward",
                Examples.DEEP_CHAIN + ", filter: forward",
                Examples.LEVEL + ", filter: kalman");
    }

    @ParameterizedTest
    @MethodSource("exactRules")
    void theChanceOfAFallIsThePitOfATickAtThatValue(String entries) {
        Series series = new Series("a", Runs.rule(entries, "forecast: {below: 2}"));
        Estimate last = Runs.last(Runs.run(series, Runs.simulate(entries, 20, 1).values()));
        assertThat(Runs.run(series, Runs.scalars(2)).get(0).pit()[0])
                .isCloseTo(last.forecastTails().get(0).below().orElseThrow(), within(1e-9));
    }

    /** Petetin's (2023) equation 5.17, which no model of ours can draw. */
    private static Runs.Sample sines(int steps, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Runs.Sample sample = new Runs.Sample(new ArrayList<>(), List.of(), new ArrayList<>(), new ArrayList<>());
        int label = 0;
        double y = 0;
        for (int t = 0; t < steps; t++) {
            label = random.nextDouble() < 0.98 ? label : 1 - label;
            y = Math.sin(0.4 * label + y) + 0.5 * random.nextGaussian();
            sample.regimes().add(label);
            sample.ticks().add(Tick.of(y));
        }
        return sample;
    }

    @Tag("slow")
    @Test
    void aNetworkClassifiesWithoutLabelsNearlyAsWellAsTheTrueModel() {
        Runs.Sample sample = sines(100_000, 1);
        Fitted fit = Runs.fit("model: {type: markov-chain, hidden: 16}", sample, 0);
        double wrong = Runs.misclassified(Runs.smooth(Runs.fitted(fit, "filter: forward"), sample), sample);
        Runs.figure("deep chain: misclassified %.3f; %s", Math.min(wrong, 1 - wrong), fit.summary());
        assertThat(Math.min(wrong, 1 - wrong)).isLessThanOrEqualTo(0.147);
    }
}
