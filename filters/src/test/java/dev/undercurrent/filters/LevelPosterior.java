package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Normal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The exact posterior of the two sds of a local level, by a Kalman filter at each node of a grid over their logarithms. */
final class LevelPosterior {
    static final String MODEL = "model: {type: local-level, initialMean: 1000, initialSd: 300}";
    static final String PRIOR = "prior: {processSd: 'lognormal(4.60517, 1)', noiseSd: 'lognormal(4.60517, 1)'}";
    private static final int NODES = 120;
    private static final double REACH = 5;

    final double logEvidence;
    private final List<double[]> nodes = new ArrayList<>();
    private final double total;

    static String model(double processSd, double noiseSd) {
        return MODEL.replace("}", ", processSd: " + processSd + ", noiseSd: " + noiseSd + "}");
    }

    LevelPosterior(List<double[]> values) {
        double spacing = 2 * REACH / NODES;
        for (int i = 0; i < NODES; i++) {
            for (int j = 0; j < NODES; j++) {
                double a = (i + 0.5) * spacing - REACH;
                double b = (j + 0.5) * spacing - REACH;
                double[] node = filter(100 * Math.exp(a), 100 * Math.exp(b), values);
                node[0] += Math.log(Quadrature.normal(a, 0, 1) * Quadrature.normal(b, 0, 1) * spacing * spacing);
                nodes.add(node);
            }
        }
        double highest = nodes.stream().mapToDouble(node -> node[0]).max().orElseThrow();
        nodes.forEach(node -> node[0] = Math.exp(node[0] - highest));
        total = nodes.stream().mapToDouble(node -> node[0]).sum();
        logEvidence = highest + Math.log(total);
    }

    /** The log-likelihood, the two sds, and the last level's mean and variance. */
    private static double[] filter(double processSd, double noiseSd, List<double[]> values) {
        double mean = 1000;
        double variance = 300 * 300 - processSd * processSd;
        double sum = 0;
        for (double[] y : values) {
            variance += processSd * processSd;
            double spread = variance + noiseSd * noiseSd;
            sum -= 0.5 * ((y[0] - mean) * (y[0] - mean) / spread + Math.log(2 * Math.PI * spread));
            mean += variance / spread * (y[0] - mean);
            variance *= noiseSd * noiseSd / spread;
        }
        return new double[] {sum, processSd, noiseSd, mean, variance};
    }

    private double mean(ToDoubleFunction<double[]> of) {
        return nodes.stream()
                        .mapToDouble(node -> node[0] * of.applyAsDouble(node))
                        .sum()
                / total;
    }

    private Marginal moments(int index, boolean level) {
        double mean = mean(node -> node[index]);
        return Report.normal(mean, Math.sqrt(mean(node -> Math.pow(node[index] - mean, 2) + (level ? node[4] : 0))));
    }

    Marginal processSd() {
        return moments(1, false);
    }

    Marginal noiseSd() {
        return moments(2, false);
    }

    Marginal level() {
        return moments(3, true);
    }

    /** P(last level ≤ value). */
    double levelBelow(double value) {
        return mean(node -> Normal.cdf((value - node[3]) / Math.sqrt(node[4])));
    }

    /** P(next observation ≤ value). */
    double nextBelow(double value) {
        return mean(node -> Normal.cdf((value - node[3]) / Math.sqrt(node[4] + node[1] * node[1] + node[2] * node[2])));
    }
}
