package dev.undercurrent.filters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The exact filter for a state on the line, by a dense grid, with densities that the test itself supplies. */
final class Quadrature {
    /** The density of the next state, given the step's number, the last observation and the last state. */
    interface Kernel {
        double density(int step, double previousY, double from, double to);
    }

    record Result(double mean, double sd, double logLikelihood) {}

    private Quadrature() {}

    static double normal(double x, double mean, double sd) {
        return Math.exp(-0.5 * (x - mean) * (x - mean) / (sd * sd)) / (sd * Math.sqrt(2 * Math.PI));
    }

    /** {@code likelihood} takes the state and the observation. A kernel that ignores the step is tabulated once. */
    static List<Result> filter(
            double low,
            double high,
            int nodes,
            DoubleUnaryOperator prior,
            Kernel kernel,
            boolean constantKernel,
            DoubleBinaryOperator likelihood,
            List<double[]> values) {
        double width = (high - low) / nodes;
        double[] grid = IntStream.range(0, nodes)
                .mapToDouble(i -> low + (i + 0.5) * width)
                .toArray();
        double[] mass =
                Arrays.stream(grid).map(x -> prior.applyAsDouble(x) * width).toArray();
        double[][] moves = new double[nodes][nodes];
        List<Result> results = new ArrayList<>();
        double logLikelihood = 0;
        for (int t = 0; t < values.size(); t++) {
            double[] next = t == 0 ? mass : new double[nodes];
            for (int i = 0; t > 0 && i < nodes; i++) {
                if (t == 1 || !constantKernel) {
                    for (int j = 0; j < nodes; j++) {
                        moves[i][j] = kernel.density(t, values.get(t - 1)[0], grid[i], grid[j]) * width;
                    }
                }
                for (int j = 0; j < nodes; j++) {
                    next[j] += mass[i] * moves[i][j];
                }
            }
            double y = values.get(t)[0];
            Arrays.setAll(next, j -> next[j] * (Double.isNaN(y) ? 1 : likelihood.applyAsDouble(grid[j], y)));
            double total = Arrays.stream(next).sum();
            Arrays.setAll(next, j -> next[j] / total);
            mass = next;
            logLikelihood += Math.log(total);
            double mean = nodes * Runs.mean(nodes, j -> next[j] * grid[j]);
            results.add(new Result(
                    mean,
                    Math.sqrt(nodes * Runs.mean(nodes, j -> next[j] * Math.pow(grid[j] - mean, 2))),
                    logLikelihood));
        }
        return results;
    }

    /** For x′ = mu + phi·(x − mu) + sigma·U from its stationary distribution. */
    static List<Result> autoregression(
            double mu, double phi, double sigma, DoubleBinaryOperator likelihood, List<double[]> values) {
        double sd = sigma / Math.sqrt(1 - phi * phi);
        return filter(
                mu - 8 * sd,
                mu + 8 * sd,
                160,
                x -> normal(x, mu, sd),
                (t, y, from, to) -> normal(to, mu + phi * (from - mu), sigma),
                true,
                likelihood,
                values);
    }

    /** For {@link Examples#VOLATILITY}. */
    static List<Result> volatility(List<double[]> values) {
        return autoregression(0, 0.975, 0.165, (x, y) -> normal(y, 0, 0.641 * Math.exp(x / 2)), values);
    }
}
