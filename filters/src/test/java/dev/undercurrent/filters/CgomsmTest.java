package dev.undercurrent.filters;

import static dev.undercurrent.filters.Quadrature.normal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The CGOMSM filter against a sum over every path of regimes. */
class CgomsmTest {
    private static final double[] FIRST = {0.3, 0.7};

    /** For each regime: the means of x and y, their variances, and their covariance. */
    private static final double[][] LAWS = {{-1, 0, 1, 0.5, 0.2}, {2, 1, 0.5, 3, -0.4}};

    /** For each pair: its probability; D, H and Λ² for y; A, B, C, F and Π² for x. */
    private static final double[][] PAIRS = {
        {0.8, 0.2, 0, 0.5, 0.7, 0.1, -0.2, -0.3, 0.2}, {0.2, -0.1, 1, 2, 0.3, 0.4, 0.1, 1.5, 0.6},
        {0.4, 0.5, -0.5, 1, 0.1, -0.3, 0.3, -1, 0.4}, {0.6, 0.3, 0.7, 3, 0.9, 0, 0.2, 0.1, 0.1}
    };

    private static Rule rule(int lag) {
        List<String> regimes = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            List<String> next = Arrays.stream(PAIRS, 2 * i, 2 * i + 2)
                    .map(p ->
                            "{probability: %s, observation: {slope: %s, offset: %s, covariance: %s}, state: {slope: [%s, %s, %s], offset: %s, covariance: %s}}"
                                    .formatted(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], p[8]))
                    .toList();
            double[] distribution = LAWS[i];
            regimes.add("{probability: %s, mean: [%s, %s], covariance: [[%s, %s], [%s, %s]], next: %s}"
                    .formatted(
                            FIRST[i],
                            distribution[0],
                            distribution[1],
                            distribution[2],
                            distribution[4],
                            distribution[4],
                            distribution[3],
                            next));
        }
        return Runs.rule(
                Examples.SCALAR,
                "smoothing: {lag: " + lag + "}, filter: {type: cgomsm, parameters: {regimes: " + regimes + "}}");
    }

    /** The likelihood, then the posterior mean and variance of x and the probability of regime 1, at one step. */
    private static double[] enumerate(double[] y, int at) {
        double[] sums = new double[4];
        for (int path = 0; path < 1 << y.length; path++) {
            double[] distribution = LAWS[path & 1];
            double weight = FIRST[path & 1] * normal(y[0], distribution[1], Math.sqrt(distribution[3]));
            double mean = distribution[0] + distribution[4] / distribution[3] * (y[0] - distribution[1]);
            double variance = distribution[2] - distribution[4] * distribution[4] / distribution[3];
            for (int t = 1; t < y.length; t++) {
                double[] p = PAIRS[2 * (path >> (t - 1) & 1) + (path >> t & 1)];
                weight *= p[0] * normal(y[t], p[1] * y[t - 1] + p[2], Math.sqrt(p[3]));
                if (t <= at) {
                    mean = p[4] * mean + p[5] * y[t - 1] + p[6] * y[t] + p[7];
                    variance = p[4] * p[4] * variance + p[8];
                }
            }
            sums[0] += weight;
            sums[1] += weight * mean;
            sums[2] += weight * (variance + mean * mean);
            sums[3] += weight * (path >> at & 1);
        }
        return new double[] {
            sums[0], sums[1] / sums[0], sums[2] / sums[0] - Math.pow(sums[1] / sums[0], 2), sums[3] / sums[0]
        };
    }

    @Test
    void filtersAndSmoothsExactly() {
        double[] y = {0.3, -1.2, 2.5, 3.1, 0.2, -0.4, 1.7, 0.9};
        Estimate last = Runs.last(Runs.run(rule(3), Runs.scalars(y)));
        double[] now = enumerate(y, 7);
        assertThat(last.logLikelihood()).isCloseTo(Math.log(now[0]), within(1e-9));
        assertThat(Runs.first(last).mean()).isCloseTo(now[1], within(1e-9));
        assertThat(Runs.first(last).sd()).isCloseTo(Math.sqrt(now[2]), within(1e-9));
        assertThat(last.regimes()[1]).isCloseTo(now[3], within(1e-9));
        double[] then = enumerate(y, 4);
        assertThat(Runs.firstSmoothed(last).mean()).isCloseTo(then[1], within(1e-9));
        assertThat(Runs.firstSmoothed(last).sd()).isCloseTo(Math.sqrt(then[2]), within(1e-9));
    }

    @Test
    void aMissingObservationIsIntegratedOut() {
        Estimate last = Runs.last(Runs.run(rule(0), Runs.scalars(0.3, -1.2, Double.NaN)));
        double mean = 0;
        double total = 0;
        double below = 0;
        for (int node = 0; node < 3000; node++) {
            double y = -15 + 0.01 * (node + 0.5);
            double[] given = enumerate(new double[] {0.3, -1.2, y}, 2);
            total += given[0];
            mean += given[0] * given[1];
            below += y < 1 ? given[0] : 0;
        }
        assertThat(Runs.first(last).mean()).isCloseTo(mean / total, within(1e-7));
        assertThat(Runs.last(Runs.run(rule(0), Runs.scalars(0.3, -1.2, 1))).pit()[0])
                .isCloseTo(below / total, within(1e-5));
    }

    @Test
    void aLearnedApproximationComesCloseToTheExactFilter() {
        String model = "model: {type: stochastic-volatility, mu: 0.5, phi: 0.9, sigma: 0.436, beta: 0.5}";
        Runs.Sample sample = Runs.simulate(model, 5000, 1);
        List<Quadrature.Result> exact = Quadrature.autoregression(
                0.5, 0.9, 0.436, (x, y) -> normal(y, 0, 0.5 * Math.exp(x / 2)), sample.values());
        List<Estimate> found = Runs.run(
                Runs.rule(model, "filter: {type: cgomsm, regimes: 5, samples: 20000, iterations: 50}"),
                sample.values());
        assertThat(Runs.rms(
                        5000,
                        t -> Runs.first(found.get(t)).mean() - exact.get(t).mean()))
                .isLessThan(0.13);
        assertThat(Runs.mean(5000, t -> {
                    double truth = sample.states().get(t)[0];
                    return Runs.first(found.get(t)).lower() < truth
                                    && truth < Runs.first(found.get(t)).upper()
                            ? 1
                            : 0;
                }))
                .isBetween(0.93, 0.97);
    }

    @Test
    void withFourStatesAndTwoObservationsItsErrorBarsAreHonest() {
        Runs.Sample sample = Runs.simulate(Examples.FOUR_DIMENSIONS, 2000, 1);
        for (int t = 5; t < 2000; t += 10) {
            sample.values().get(t)[t % 4 / 2] = Double.NaN;
        }
        List<Estimate> found = Runs.run(
                Runs.rule(
                        Examples.FOUR_DIMENSIONS, "filter: {type: cgomsm, regimes: 3, samples: 20000, iterations: 10}"),
                sample.values());
        // A few regimes cannot stand in for four dimensions of memory, but must beat the raw observation's variance of
        // 2.
        assertThat(Runs.squaredError(found, sample))
                .isLessThan(1.5)
                .isCloseTo(
                        Runs.mean(2000, t -> Math.pow(Runs.first(found.get(t)).sd(), 2)), withinPercentage(20));
    }

    @Test
    void learningGivesTheSameParametersEveryTimeAndReportsItsProgress() {
        Map<String, Object> settings = Map.of(
                "model",
                Map.of("type", "arch", "beta0", 1, "beta1", 0.5),
                "filter",
                Map.of("type", "cgomsm", "samples", 1000, "iterations", 3));
        List<Long> progress = new ArrayList<>();
        Rule learned = Rule.of(settings, (task, done, total) -> progress.add(total - done));
        assertThat(learned.settings()).isEqualTo(Rule.of(settings).settings());
        assertThat(progress).containsExactly(4L, 3L, 2L, 1L, 0L);
        Rule.of(learned.settings(), (task, done, total) -> progress.add(total));
        assertThat(progress).as("given parameters are not learned again").hasSize(5);
    }
}
