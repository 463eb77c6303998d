package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The variational jump filter, on the scalar model of Petetin (2023), section 5.4. */
class VariationalTest {
    private static final String MODEL = """
  model: {type: switching-linear, switching: [[0.8, 0.2], [0.2, 0.8]], observation: 1, noiseCovariance: 1, processCovariance: 10,
          initialMean: 0, initialCovariance: 4, regimes: [{transition: -0.95}, {transition: 0.95}]}""";

    /** A surrogate that is unlike the model in every number. For each regime: B, b, P, C, c, Σ, D and D′. */
    private static final double[][] SURROGATE = {
        {-0.8, 0.1, 12, -0.2, 0.3, 0.7, 0.8, 0.1}, {0.9, -0.2, 9, 0.15, -0.1, 1.2, 0.95, -0.05}
    };

    private static final double[][] SWITCHING = {{0.7, 0.3}, {0.4, 0.6}};

    private static String saved() {
        return "filter: {type: variational, weights: {switching: " + Arrays.deepToString(SWITCHING) + ", regimes: "
                + Arrays.stream(SURROGATE)
                        .map(n ->
                                "{prediction: {matrix: %s, offset: %s, covariance: %s}, move: {matrix: %s, offset: %s, covariance: %s}, gains: [[%s, %s]]}"
                                        .formatted(Arrays.stream(n).boxed().toArray()))
                        .toList()
                + "}}";
    }

    /** The mean of the log-density of N(0, variance) over a residual with these moments. */
    private static double meanLog(double mean, double spread, double variance) {
        return -0.5 * (Math.log(2 * Math.PI * variance) + (mean * mean + spread) / variance);
    }

    /** For one path of regimes: its weight under the surrogate, the mean of log p − log q of the states on it, and its last state's mean. */
    private static double[] follow(int path, double[] y) {
        double mean = 0.8 * y[0];
        double variance = 0.8;
        double weight = 1;
        double gain = Math.log(0.5) + meanLog(y[0], 0, 5);
        for (int t = 1; t < y.length; t++) {
            int from = (path >> (t - 1)) & 1;
            int to = (path >> t) & 1;
            double[] n = SURROGATE[to];
            double f = to == 0 ? -0.95 : 0.95;
            double next = n[3] * mean + n[4] + n[6] * y[t] + n[7] * y[t - 1];
            weight *= SWITCHING[from][to] * Quadrature.normal(y[t], n[0] * y[t - 1] + n[1], Math.sqrt(n[2]));
            gain += Math.log(from == to ? 0.8 : 0.2)
                    + meanLog(next - f * mean, (n[3] - f) * (n[3] - f) * variance + n[5], 10)
                    - meanLog(0, n[5], n[5]);
            mean = next;
            variance = n[3] * n[3] * variance + n[5];
            gain += meanLog(y[t] - mean, variance, 1);
        }
        return new double[] {weight, gain, mean};
    }

    @Test
    void theElboAndTheMeanEqualASumOverEveryPathOfEightSteps() {
        List<double[]> values = Runs.simulate(MODEL, 8, 1).values();
        double[] y = values.stream().mapToDouble(value -> value[0]).toArray();
        List<double[]> paths =
                IntStream.range(0, 1 << 8).mapToObj(path -> follow(path, y)).toList();
        double total = paths.stream().mapToDouble(path -> path[0]).sum();
        Estimate found = Runs.last(Runs.run(Runs.rule(MODEL, saved()), values));
        assertThat(found.elbo().orElseThrow())
                .isCloseTo(
                        paths.stream()
                                .mapToDouble(path -> path[0] / total * (path[1] - Math.log(path[0] / total)))
                                .sum(),
                        within(1e-9));
        assertThat(Runs.first(found).mean())
                .isCloseTo(
                        paths.stream()
                                .mapToDouble(path -> path[0] / total * path[2])
                                .sum(),
                        within(1e-9));
    }

    @Tag("slow")
    @Test
    void trainingRaisesTheElboAndTheErrorIsThatOfTheSwitchingKalmanFilter() {
        Runs.Sample sample = Runs.simulate(MODEL, 100_000, 1);
        List<Estimate> trained = Runs.run(Runs.rule(MODEL, "filter: variational"), sample.values());
        List<Estimate> kalman = Runs.run(Runs.rule(MODEL, "filter: switching-kalman"), sample.values());
        double start = Runs.last(
                        Runs.run(Runs.rule(MODEL, "filter: {type: variational, train: false}"), sample.values()))
                .elbo()
                .orElseThrow();
        double elbo = Runs.last(trained).elbo().orElseThrow();
        Runs.figure(
                "variational: squared error %.4f, switching-kalman %.4f; ELBO a step %.4f, untrained %.4f, likelihood %.4f",
                Runs.squaredError(trained, sample),
                Runs.squaredError(kalman, sample),
                elbo / 1e5,
                start / 1e5,
                Runs.last(kalman).logLikelihood() / 1e5);
        assertThat(Runs.squaredError(trained, sample))
                .isCloseTo(Runs.squaredError(kalman, sample), withinPercentage(1));
        assertThat(elbo).isGreaterThan(start).isLessThan(Runs.last(kalman).logLikelihood());
    }

    @Test
    void weightsOfAnotherModelAreRefused() {
        Map<String, Object> settings =
                Runs.rule(MODEL, "filter: {type: variational, train: false}").settings();
        settings.putAll(Runs.settings(MODEL.replace("noiseCovariance: 1", "noiseCovariance: 9")));
        assertThatThrownBy(() -> Rule.of(settings))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining("other values");
    }
}
