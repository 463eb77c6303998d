package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class LearnedModelsTest {
    private static double sum(List<Estimate> estimates) {
        return estimates.stream()
                .mapToDouble(estimate -> Runs.first(estimate).mean())
                .sum();
    }

    @Test
    void aFittedNetworkPredictsNewDataAlmostAsWellAsTheTrueOne() {
        String truth = "model: {type: rnn, layers: [3], inputs: 2, processSd: 0.15, noiseSd: 0.1, seed: 3}";
        Runs.Sample sample = Runs.simulate(truth, 3000, 1);
        Runs.Sample fresh = Runs.simulate(truth, 3000, 2);
        ToDoubleFunction<Rule> score = rule ->
                Runs.last(Runs.feed(new Series("a", rule), fresh.ticks())).logLikelihood() / 3000;
        double best = score.applyAsDouble(Runs.rule(truth));
        double fitted =
                score.applyAsDouble(Runs.fitted(Runs.fit("model: {type: rnn, layers: [4], inputs: 2}", sample, 0)));
        double linear = score.applyAsDouble(Runs.fitted(
                Runs.fit(
                        "model: {type: linear-gaussian, transition: [[0.5, 0.1], [0.1, -0.3]], observation: [[1, 1]], observationOffset: 0.1}",
                        sample,
                        0),
                "filter: kalman"));
        Runs.figure("held-out log density a tick: true %.3f, fitted %.3f, linear %.3f", best, fitted, linear);
        assertThat(fitted).isGreaterThan(best - 0.05).isGreaterThan(linear);
    }

    @Test
    void onALinearModelTheBoundReachesTheLikelihoodAndSumsErrLinearly() {
        Rule rule = Runs.rule(Examples.SCALAR, "filter: amortized");
        Rule kalman = Runs.rule(Examples.SCALAR, "filter: kalman");
        List<double[]> values = Runs.simulate(Examples.SCALAR, 2000, 1).values();
        double gap = (Runs.last(Runs.run(kalman, values)).logLikelihood()
                        - Runs.last(Runs.run(rule, values)).elbo().orElseThrow())
                / 2000;
        double[] errors = IntStream.of(250, 500, 1000, 2000)
                .mapToDouble(steps -> Runs.mean(20, run -> {
                    Runs.Sample sample = Runs.simulate(Examples.SCALAR, steps, run);
                    double average = Runs.last(Runs.run(rule, sample.values()))
                            .statistics()
                            .values()
                            .iterator()
                            .next()
                            .get("average");
                    return Math.abs(steps * average - sum(Runs.smooth(kalman, sample)));
                }))
                .toArray();
        Runs.figure(
                "amortized: the bound is %.5f a step below the likelihood; a sum errs by %s",
                gap, Arrays.toString(errors));
        assertThat(gap).isBetween(-1e-9, 0.01);
        assertThat(errors[3]).isLessThan(8 * 1.2 * errors[0]).isLessThan(0.01 * 2000);
    }

    /** The bias sets how far out the observation folds back: at 1.5 a second mode is rare, and at 0.5 it is usual. */
    @ParameterizedTest
    @ValueSource(doubles = {1.5, 0.5})
    void onTheNonInjectiveModelTheLearnedUpdateBeatsTheConjugateOne(double bias) {
        String model = "model: {type: non-injective, mu: 0, phi: 0.9, sigma: 0.25, noiseSd: 0.1, amplitude: 3, bias: "
                + bias + "}";
        List<Runs.Sample> samples = IntStream.range(0, 5)
                .mapToObj(run -> Runs.simulate(model, 500, run))
                .toList();
        Rule particles = Runs.rule(model, "filter: {particles: 5000}, variance: none");
        List<List<Estimate>> reference =
                samples.stream().map(sample -> Runs.smooth(particles, sample)).toList();
        double[] distances = Stream.of("learned", "conjugate")
                .parallel()
                .mapToDouble(update -> {
                    Rule rule = Runs.rule(model, "filter: {type: amortized, update: " + update + "}");
                    List<List<Estimate>> ours = samples.stream()
                            .map(sample -> Runs.smooth(rule, sample))
                            .toList();
                    double distance = Runs.rms(
                            2500,
                            k -> Runs.first(ours.get(k / 500).get(k % 500)).mean()
                                    - Runs.first(reference.get(k / 500).get(k % 500))
                                            .mean());
                    Runs.figure(
                            "bias %s, %s update: sums err by %s, means by %.3f",
                            bias,
                            update,
                            IntStream.range(0, 5)
                                    .mapToObj(run -> String.format(
                                            Locale.ROOT,
                                            "%.1f",
                                            Math.abs(sum(ours.get(run)) - sum(reference.get(run)))))
                                    .toList(),
                            distance);
                    return distance;
                })
                .toArray();
        assertThat(distances[0]).isLessThan(distances[1]);
    }

    @Test
    void onVolatilityItsMeansAreWithinATenthOfTheExactOnes() {
        List<double[]> values = Runs.simulate(Examples.VOLATILITY, 5000, 1).values();
        List<Quadrature.Result> exact = Quadrature.volatility(values);
        List<Estimate> ours = Runs.run(Runs.rule(Examples.VOLATILITY, "filter: amortized"), values);
        double distance = Runs.rms(
                5000, t -> Runs.first(ours.get(t)).mean() - exact.get(t).mean());
        Runs.figure("amortized volatility: %.3f from the exact means", distance);
        assertThat(distance).isLessThan(0.1);
    }

    @Test
    void withFeedbackANetworkLearnsAnAutoregression() {
        String truth = Examples.scalarLinear(0.8, 1, 1e-6);
        Runs.Sample fresh = Runs.simulate(truth, 3000, 2);
        ToDoubleFunction<Rule> score =
                rule -> Runs.last(Runs.run(rule, fresh.values())).logLikelihood() / 3000;
        double best = score.applyAsDouble(Runs.rule(truth, "filter: kalman"));
        double fitted = score.applyAsDouble(Runs.fitted(Runs.fit(
                "model: {type: rnn, layers: [2], inputs: 0, feedback: true}", Runs.simulate(truth, 3000, 1), 0)));
        Runs.figure("with feedback, held-out log density a tick: true %.3f, fitted %.3f", best, fitted);
        assertThat(fitted).isGreaterThan(best - 0.02);
    }
}
