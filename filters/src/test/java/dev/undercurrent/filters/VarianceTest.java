package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Monte Carlo error bars against the errors that they are meant to describe. */
@Tag("slow")
class VarianceTest {
    private static final String THEORY = "filter: {particles: 200, resampling: multinomial, essThreshold: 1}";

    private static double coverage(String settings, int from, int steps, Function<Estimate, Marginal> marginal) {
        List<double[]> values = Runs.simulate(Examples.SCALAR, steps, 1).values();
        List<Estimate> exact = Runs.run(Runs.rule(Examples.SCALAR, "filter: kalman, smoothing: {lag: 3}"), values);
        List<Estimate> found = Runs.run(Runs.rule(Examples.SCALAR, "smoothing: {lag: 3}", settings), values);
        double coverage = Runs.mean(steps - from, t -> {
            Marginal estimate = marginal.apply(found.get(from + t));
            return Math.abs(estimate.mean()
                                    - marginal.apply(exact.get(from + t)).mean())
                            <= 1.96 * estimate.mcError().orElseThrow()
                    ? 1
                    : 0;
        });
        System.out.println("FIGURE coverage " + coverage + " with " + settings);
        return coverage;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "filter: sir",
                "filter: apf",
                "filter: guided",
                THEORY,
                THEORY + ", variance: {type: fixed-lag, lag: 5}",
                THEORY + ", variance: paris",
                "filter: {particles: 200}, variance: paris",
                "filter: {type: apf, particles: 200}, variance: paris",
                "filter: {particles: 100, resampling: multinomial, essThreshold: 1}, variance: backward"
            })
    void errorBarsCoverTheExactMeanLongAfterTheParticlesShareAnAncestor(String settings) {
        assertThat(coverage(settings, 1000, 3000, Runs::first)).isBetween(0.89, 0.98);
    }

    @ParameterizedTest
    @ValueSource(strings = {THEORY, "filter: {particles: 200}", "filter: {type: apf, particles: 200}"})
    void errorBarsCoverTheExactSmoothedMean(String filter) {
        assertThat(coverage(filter + ", variance: {smoothed: true}", 1000, 2500, Runs::firstSmoothed))
                .isBetween(0.87, 0.98);
    }

    @Test
    void chanLaiIsRightAtFirstAndThenFallsToZero() {
        List<double[]> values = Runs.simulate(Examples.SCALAR, 2000, 1).values();
        Rule rule = Runs.rule(Examples.SCALAR, THEORY, "variance: chan-lai, smoothing: none");
        List<Marginal> early = IntStream.range(0, 400)
                .mapToObj(run -> Runs.first(Runs.last(Runs.run(new Series("run " + run, rule), values.subList(0, 4)))))
                .toList();
        assertThat(Runs.mean(400, run -> Math.pow(early.get(run).mcError().orElseThrow(), 2)))
                .isCloseTo(Runs.variance(400, run -> early.get(run).mean()), withinPercentage(25));
        assertThat(Runs.first(Runs.last(Runs.run(rule, values))).mcError().orElseThrow())
                .isLessThan(1e-12);
        assertThat(rule.notes()).anyMatch(note -> note.contains("falls to zero"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"type: sir", "type: apf", "resampling: multinomial, essThreshold: 1"})
    void theLikelihoodsErrorMatchesItsSpreadOverRuns(String filter) {
        Rule rule = Runs.rule(Examples.VOLATILITY, "smoothing: none, filter: {particles: 500, " + filter + "}");
        double[] ratios = IntStream.rangeClosed(1, 5)
                .mapToDouble(seed -> {
                    List<double[]> values =
                            Runs.simulate(Examples.VOLATILITY, 400, seed).values();
                    List<Estimate> ends = IntStream.range(0, 60)
                            .mapToObj(run -> Runs.last(Runs.run(new Series("run " + run, rule), values)))
                            .toList();
                    return Runs.rms(
                                    60,
                                    run -> ends.get(run).logLikelihoodMcError().orElseThrow())
                            / Math.sqrt(Runs.variance(60, run -> ends.get(run).logLikelihood()));
                })
                .sorted()
                .toArray();
        System.out.println("FIGURE log-likelihood error / spread " + Arrays.toString(ratios) + " with " + filter);
        // The median, as no single run can see the error from an excursion beyond its cloud, and the first data has
        // one.
        assertThat(ratios[2]).isBetween(0.8, 1.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sir", "apf"})
    void theDefaultsCoverOverAHundredThousandStepsInTheLastTenthAsInTheFirst(String filter) {
        List<double[]> values = Runs.simulate(Examples.VOLATILITY, 100_000, 1).values();
        List<Quadrature.Result> exact = Quadrature.volatility(values);
        List<Estimate> found = Runs.run(Runs.rule(Examples.VOLATILITY, "filter: " + filter), values);
        for (int[] span : new int[][] {{0, 100_000}, {0, 10_000}, {90_000, 10_000}}) {
            double coverage = Runs.mean(span[1], t -> {
                Marginal estimate = Runs.first(found.get(span[0] + t));
                return Math.abs(estimate.mean() - exact.get(span[0] + t).mean())
                                <= 1.96 * estimate.mcError().orElseThrow()
                        ? 1
                        : 0;
            });
            System.out.println(
                    "FIGURE " + filter + " coverage " + coverage + " over " + span[1] + " steps from " + span[0]);
            assertThat(coverage).isBetween(0.90, 0.97);
        }
    }

    /** The share of steps at which a component's error bar covers the exact mean, over several runs. */
    private static double coverageOverRuns(List<List<Estimate>> runs, List<Estimate> exact, String component) {
        return Runs.mean(
                runs.size(),
                run -> Runs.mean(exact.size(), t -> {
                    Marginal estimate = runs.get(run).get(t).state().get(component);
                    return Math.abs(estimate.mean()
                                            - exact.get(t)
                                                    .state()
                                                    .get(component)
                                                    .mean())
                                    <= 1.96 * estimate.mcError().orElseThrow()
                            ? 1
                            : 0;
                }));
    }

    static Stream<Arguments> modelsWithAnExactAnswer() {
        String slowTrend = "model: {type: local-trend, processSd: 0.1, slopeSd: 0.001, noiseSd: 1}";
        return Stream.of("sir", "apf")
                .flatMap(filter -> Stream.of(
                        Arguments.of("a slow trend", slowTrend, "kalman", filter),
                        Arguments.of("a level", Examples.LEVEL, "kalman", filter),
                        Arguments.of("four dimensions", Examples.FOUR_DIMENSIONS, "kalman", filter),
                        Arguments.of("leverage", Examples.LEVERAGE, "grid", filter),
                        Arguments.of("counts", Examples.COUNTS, "grid", filter),
                        Arguments.of("switching volatility", Examples.SWITCHING, "grid", filter)));
    }

    @ParameterizedTest
    @MethodSource("modelsWithAnExactAnswer")
    void theDefaultsCoverEveryComponentOfSeveralModels(String name, String model, String exactFilter, String filter) {
        List<double[]> values = Runs.simulate(model, 10_000, 1).values();
        List<Estimate> exact = Runs.run(Runs.rule(model, "filter: " + exactFilter), values);
        Rule rule = Runs.rule(model, "smoothing: none, filter: " + filter);
        List<List<Estimate>> runs = IntStream.range(0, 4)
                .mapToObj(run -> Runs.run(new Series("run " + run, rule), values))
                .toList();
        for (String component : rule.components()) {
            double coverage = coverageOverRuns(runs, exact, component);
            Runs.figure("%s on %s covers %.3f of %s", filter, name, coverage, component);
            assertThat(coverage).isBetween(0.92, 0.98);
        }
    }

    @Test
    void theLikelihoodsErrorAllowsForItsBiasOnALongSeries() {
        List<double[]> values = Runs.simulate(Examples.LEVEL, 20_000, 1).values();
        double exact = Runs.last(Runs.run(Runs.rule(Examples.LEVEL, "filter: kalman"), values))
                .logLikelihood();
        Rule rule = Runs.rule(Examples.LEVEL, "smoothing: none, filter: {particles: 100}");

        double[] scores = IntStream.range(0, 4)
                .mapToDouble(run -> {
                    Estimate end = Runs.last(Runs.run(new Series("run " + run, rule), values));
                    return (end.logLikelihood() - exact)
                            / end.logLikelihoodMcError().orElseThrow();
                })
                .toArray();

        Runs.figure("log-likelihoods of 20,000 steps are off by %s of their errors", Arrays.toString(scores));
        // The bias is most of the error here, so a score near zero would mean an error bar that is too wide.
        assertThat(Arrays.stream(scores)).allMatch(score -> score > -1.96 && score < -0.5);
    }
}
