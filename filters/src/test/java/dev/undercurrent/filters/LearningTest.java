package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LearningTest {
    private static final String ONLINE = "learning: {type: online-em}, variance: none";

    /** The squared error from a step on, as a multiple of that of a filter that knows the truth. */
    private static double excess(List<Estimate> learned, List<Estimate> informed, Runs.Sample sample, int from) {
        ToDoubleFunction<List<Estimate>> error = estimates -> Runs.mean(
                estimates.size() - from,
                t -> Math.pow(
                        Runs.first(estimates.get(from + t)).mean()
                                - sample.states().get(from + t)[0],
                        2));
        return error.applyAsDouble(learned) / error.applyAsDouble(informed);
    }

    @Tag("slow")
    @Test
    void onlineEmFromAPoorStartEndsWithinThreePercentOfTheInformedFilter() {
        String truth = "model: {type: stochastic-volatility, mu: -1, phi: 0.95, sigma: 0.3}";
        Runs.Sample sample = Runs.simulate(truth, 100_000, 1);
        List<Estimate> learned = Runs.run(
                Runs.rule("model: {type: stochastic-volatility, mu: 0, phi: 0.7, sigma: 0.7}", ONLINE),
                sample.values());
        double excess = excess(learned, Runs.run(Runs.rule(truth, "filter: grid"), sample.values()), sample, 75_000);
        Runs.figure(
                "online EM: %.4f of the informed error, at %s",
                excess, Runs.last(learned).parameters());
        assertThat(excess).isLessThan(1.03);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "local-level, processSd: 0.5, noiseSd: 1 | local-level, processSd: 3, noiseSd: 0.5",
                "local-trend, processSd: 0.3, slopeSd: 0.1, noiseSd: 1 | local-trend, processSd: 1, slopeSd: 0.5, noiseSd: 3",
                "poisson-counts, mu: 1.5, phi: 0.9, sigma: 0.3 | poisson-counts, mu: 0, phi: 0.3, sigma: 1"
            })
    void onlineEmLearnsTheOtherModels(String truth, String start) {
        Runs.Sample sample = Runs.simulate("model: {type: " + truth + "}", 10_000, 2);
        String filter = "filter: {type: apf, particles: 200}";
        List<Estimate> learned = Runs.run(Runs.rule("model: {type: " + start + "}", filter, ONLINE), sample.values());
        assertThat(excess(
                        learned,
                        Runs.run(Runs.rule("model: {type: " + truth + "}", filter), sample.values()),
                        sample,
                        7500))
                .isLessThan(1.06);
    }

    @Test
    void aConstantStepSizeFollowsAChangeOfNoise() {
        List<double[]> values = new ArrayList<>(Runs.simulate(
                        "model: {type: local-level, processSd: 0.01, noiseSd: 1, initialMean: 0, initialSd: 0.01}",
                        3000,
                        3)
                .values());
        values.addAll(Runs.simulate(
                        "model: {type: local-level, processSd: 0.01, noiseSd: 3, initialMean: 0, initialSd: 0.01}",
                        1500,
                        4)
                .values());
        Rule rule = Runs.rule(
                "model: {type: local-level, processSd: 0.05, noiseSd: 1}, filter: {particles: 200}, learning: {stepSize: 0.005, fixed: [processSd]}");
        assertThat(Runs.last(Runs.run(rule, values)).parameters().get("noiseSd"))
                .isCloseTo(3, withinPercentage(15));
    }

    @ParameterizedTest
    @ValueSource(strings = {Examples.LEVEL, Examples.VOLATILITY, Examples.COUNTS})
    void learnedParametersRestoreBitForBitAndSurviveAStuckFeed(String model) {
        Rule rule = Runs.rule(model, Examples.quick("sir"), ONLINE);
        List<double[]> values = new ArrayList<>(Runs.simulate(model, 300, 5).values());
        values.addAll(Collections.nCopies(3000, new double[] {0}));
        List<Estimate> whole = Runs.run(rule, values);
        Series series = new Series("a", rule);
        Runs.run(series, values.subList(0, 200));
        Estimate resumed =
                Runs.last(Runs.run(Series.restore("a", rule, series.snapshot()), values.subList(200, values.size())));
        assertThat(resumed).hasToString(Runs.last(whole).toString());
        assertThat(resumed.parameters().values()).isNotEmpty().allMatch(Double::isFinite);
    }

    @ParameterizedTest
    @CsvSource({"1e-6, 0.3", "1, 0.3", "1e6, 0.3", "1, 0.01", "1, 0.05", "1, 3"})
    void theModelWithNoParametersIsWithinFifteenPercentOfKalmanAtAnyScale(double scale, double ratio) {
        String truth = "model: {type: local-level, processSd: %s, noiseSd: %s, initialMean: %s, initialSd: %s}"
                .formatted(ratio * scale, scale, 50 * scale, scale);
        Runs.Sample sample = Runs.simulate(truth, 6000, 6);
        double excess = excess(
                Runs.run(Runs.rule("model: {type: auto-level}"), sample.values()),
                Runs.run(Runs.rule(truth, "filter: kalman"), sample.values()),
                sample,
                2000);
        Runs.figure("auto-level at scale %s and ratio %s: %.3f of Kalman's error", scale, ratio, excess);
        assertThat(excess).isLessThan(1.15);
    }
}
