package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.undercurrent.filters.internal.fit.Fits;
import dev.undercurrent.filters.internal.fit.Fitted;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
    private static double number(Fitted fit, String key) {
        return ((Number) fit.settings().get(key)).doubleValue();
    }

    private static Fitted.Row row(Fitted fit, String name) {
        return fit.rows().stream()
                .filter(row -> row.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** With no process noise the model is a normal sample, whose estimate and error have closed forms. */
    @Test
    void aNormalSampleGetsItsClosedFormEstimateAndError() {
        Runs.Sample sample = Runs.simulate(
                "model: {type: local-level, processSd: 0, noiseSd: 3, initialMean: 5, initialSd: 0}", 800, 1);
        Fitted fit = Runs.fit(
                "model: {type: local-level, processSd: 0, initialMean: 5, initialSd: 0}", sample, 0, "processSd");
        double sd = Runs.rms(800, t -> sample.values().get(t)[0] - 5);
        assertThat(number(fit, "noiseSd")).isCloseTo(sd, withinPercentage(0.1));
        assertThat(row(fit, "noiseSd").standardError()).isCloseTo(sd / Math.sqrt(1600), withinPercentage(3));
        assertThat(number(fit, "processSd")).isZero();
        assertThat(fit.warnings()).isEmpty();
    }

    @Test
    void thePosteriorOfALongSeriesAgreesWithTheCurvature() {
        Runs.Sample sample = Runs.simulate(Examples.LEVEL, 400, 2);
        Fitted.Row curvature = row(Runs.fit("model: {type: local-level}", sample, 0), "noiseSd");
        Fitted.Row posterior = row(Runs.fit("model: {type: local-level}", sample, 1500), "noiseSd");
        assertThat(posterior.value()).isCloseTo(curvature.value(), within(0.3 * curvature.standardError()));
        assertThat(posterior.upper() - posterior.lower())
                .isCloseTo(curvature.upper() - curvature.lower(), withinPercentage(20));
    }

    @Test
    void aModelThatDoesNotFitIsCalledOut() {
        Runs.Sample sample =
                Runs.simulate("model: {type: stochastic-volatility, mu: 0, phi: 0.95, sigma: 0.8}", 2000, 3);
        assertThat(Runs.fit("model: {type: local-level}", sample, 0).warnings())
                .anyMatch(warning -> warning.contains("PIT"));
    }

    @Test
    void anUnknownParameterCannotBeHeldFixed() {
        assertThatThrownBy(() -> Runs.fit("model: {type: local-level}", Runs.simulate(Examples.LEVEL, 50, 1), 0, "phi"))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining("processSd, noiseSd");
    }

    /**
     * Each tick is a sum of two hidden counts, seen so sharply that few particles meet it. The sum is Poisson, and at this size
     * normal, so the maximum, its height and its error have closed forms.
     */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aNoisySimulatedLikelihoodGetsItsClosedFormMaximumAndError(int seed) {
        Random random = new Random(1);
        double[] sums = DoubleStream.generate(() -> Math.rint(4000 + Math.sqrt(4000) * random.nextGaussian()))
                .limit(20)
                .toArray();
        double mean = Arrays.stream(sums).average().orElseThrow();
        double height = Arrays.stream(sums)
                .map(sum -> -(Math.log(2 * Math.PI * mean) + (sum - mean) * (sum - mean) / mean) / 2)
                .sum();
        double error = Math.sqrt(mean / sums.length) / 2;

        Fit fit = Fitter.of(Runs.settings("seed: " + seed, """
                        model: {type: equations, parameters: {rate: {value: 1900, above: 0}},
                          initial: ['a ~ poisson(rate)', 'b ~ poisson(rate)'], transition: ["a' ~ poisson(rate)", "b' ~ poisson(rate)"],
                          observation: 'y ~ normal(a + b, 2)'}"""))
                .fit("a", Arrays.stream(sums).mapToObj(Tick::of).toList());

        assertThat(fit.parameters().get("rate").value()).isCloseTo(mean / 2, within(error / 2));
        assertThat(fit.parameters().get("rate").standardError()).isCloseTo(error, withinPercentage(30));
        Matcher reported = Pattern.compile("Monte Carlo error of ([\\d.]+)").matcher(fit.toString());
        assertThat(reported.find()).as(fit.toString()).isTrue();
        // The error rests on eight seeds, for which Student's 99.9% point is 5.4. Half a standard error off costs
        // 0.125.
        assertThat(fit.logLikelihood().orElseThrow())
                .isCloseTo(height, within(5.4 * Double.parseDouble(reported.group(1)) + 0.125));
    }

    static Stream<Arguments> models() {
        return Stream.of(
                Arguments.of(Examples.LEVEL, "local-level"),
                Arguments.of("model: {type: local-trend, processSd: 0.3, slopeSd: 0.05, noiseSd: 1}", "local-trend"),
                Arguments.of(
                        "model: {type: local-level, processSd: 0.5, noiseSd: 1, degreesOfFreedom: 3}",
                        "local-level, degreesOfFreedom: 10"),
                Arguments.of(Examples.LEVERAGE, "stochastic-volatility, rho: -0.1"),
                Arguments.of(Examples.COUNTS, "poisson-counts"),
                Arguments.of(Examples.BETA, "dynamic-beta"),
                Arguments.of(Examples.ARCH, "arch"),
                Arguments.of(Examples.KITAGAWA, "kitagawa"),
                Arguments.of(Examples.SWITCHING, "switching-volatility"),
                Arguments.of(
                        Examples.TARGET, "range-bearing, initialMean: [-100, 10, 0, -1], initialSd: [2, 2, 0.3, 0.3]"),
                Arguments.of(Examples.SCALAR, "linear-gaussian, transition: 0.5, observation: 1"),
                Arguments.of(Examples.TWO_ASSETS, "two-asset-volatility"),
                Arguments.of(Examples.JUMPS, """
                        switching-linear, switching: [[0.8, 0.2], [0.2, 0.8]], observation: 1, initialMean: 0, initialCovariance: 1,
                          regimes: [{transition: 0.7, processCovariance: 0.3, noiseCovariance: 1},
                                    {transition: 0.7, transitionOffset: 1, processCovariance: 2, noiseCovariance: 1}]"""),
                Arguments.of(
                        "model: {type: markov-chain, mean: [-1, 1], sd: [1, 0.5], transition: [[0.9, 0.1], [0.2, 0.8]]}",
                        "markov-chain"),
                Arguments.of(Examples.PAIRWISE, "pairwise-returns"),
                Arguments.of(Examples.NON_INJECTIVE, "non-injective"));
    }

    /** One particle filter scores both, on data that the fit has not seen. */
    @Tag("slow")
    @ParameterizedTest
    @MethodSource("models")
    void everyModelPredictsNewDataAlmostAsWellAsTheTruth(String truth, String start) {
        Fitted fit = Runs.fit("model: {type: " + start + "}", Runs.simulate(truth, 600, 4), 0);
        List<double[]> fresh = Runs.simulate(truth, 600, 5).values();
        String judge = "filter: {type: apf, particles: 3000}, smoothing: none, variance: none";
        double loss = (Runs.last(Runs.run(Runs.rule(truth, judge), fresh)).logLikelihood()
                        - Runs.last(Runs.run(Runs.fitted(fit, judge), fresh)).logLikelihood())
                / 600;
        Runs.figure("fit %s: loses %.4f a tick; %s %s", fit.settings(), loss, fit.summary(), fit.warnings());
        assertThat(loss).isLessThan(0.04);
    }

    @Test
    void aCgomsmLearnedFromKnownStatesFiltersAlmostExactly() {
        Runs.Sample known = Runs.simulate(Examples.SCALAR, 3000, 6);
        Map<String, Object> entry =
                Runs.settings(Examples.SCALAR, "filter: {type: cgomsm, regimes: 3, iterations: 15}");
        List<Tick> ticks = IntStream.range(0, 3000)
                .mapToObj(t -> known.ticks().get(t).drivenBy(known.states().get(t)))
                .toList();
        Fitted fit = Fits.cgomsm(
                RuleDefinition.of(entry),
                List.of(Runs.history(Fits.forReading(RuleDefinition.of(entry)), ticks)),
                Progress.SILENT);
        Runs.Sample fresh = Runs.simulate(Examples.SCALAR, 3000, 7);
        assertThat(Runs.squaredError(Runs.run(Runs.fitted(fit, Examples.SCALAR), fresh.values()), fresh))
                .isLessThan(1.05
                        * Runs.squaredError(
                                Runs.run(Runs.rule(Examples.SCALAR, "filter: kalman"), fresh.values()), fresh));
    }
}
