package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** EM for a CGOMSM whose states and observations are known and whose regimes are not: Gorynin's Algorithm 1. */
final class CgomsmEm {
    /** Each pair of regimes is lent this many steps of the pooled sample, so that a rare pair's regressions exist. */
    private static final double POOLED_STEPS = 0.5;

    /** This share of each variance is added to it, so that a component with no noise of its own has a density. */
    private static final double RIDGE = 1e-8;

    private final int stateSize;
    private final int size;
    private final int regimes;

    /** For each path, the columns (x, y, y′, x′) with a row for each step, as they are and about their mean. */
    private final List<double[][]> steps = new ArrayList<>();

    private final List<double[][]> centred = new ArrayList<>();
    private final double[] centre;
    private final Moments pooled;
    private final Gaussian overall;

    /** {@code paths} holds, for each path, the columns of (x, y). */
    CgomsmEm(List<double[][]> paths, int stateSize, int regimes) {
        this.stateSize = stateSize;
        this.regimes = regimes;
        size = paths.get(0).length;
        centre = new double[2 * size];
        for (double[][] path : paths) {
            int length = path[0].length - 1;
            double[][] columns = new double[2 * size][];
            for (int c = 0; c < size; c++) {
                columns[c] = Arrays.copyOf(path[c], length);
                columns[size + (c + size - stateSize) % size] = Arrays.copyOfRange(path[c], 1, length + 1);
            }
            steps.add(columns);
            Arrays.setAll(centre, c -> centre[c] + Sums.sum(columns[c]) / length / paths.size());
        }
        pooled = new Moments(centre);
        for (double[][] columns : steps) {
            double[][] shifted = new double[columns.length][columns[0].length];
            for (int c = 0; c < columns.length; c++) {
                Kernels.affine(columns[c], 1, -centre[c], shifted[c]);
            }
            centred.add(shifted);
            double[] ones = new double[shifted[0].length];
            Arrays.fill(ones, 1);
            pooled.add(shifted, ones);
        }
        overall = pooled.distribution();
    }

    boolean hasSpread() {
        return IntStream.range(0, size).allMatch(c -> overall.sd(c) < 1e20 && (c < stateSize || overall.sd(c) > 1e-20));
    }

    /** The first guess: regimes are clusters of the state. */
    Cgomsm start(Rng random) {
        List<double[]> points = new ArrayList<>();
        steps.forEach(columns ->
                IntStream.range(0, columns[0].length).forEach(n -> points.add(standardState(columns, 0, n))));
        KMeans clusters = new KMeans(points, regimes, random);
        Moments[] moments = emptyMoments();
        for (int path = 0; path < steps.size(); path++) {
            double[][] columns = steps.get(path);
            double[][] membership = new double[moments.length][columns[0].length];
            for (int n = 0; n < columns[0].length; n++) {
                int from = clusters.nearest(standardState(columns, 0, n));
                membership[from * regimes + clusters.nearest(standardState(columns, 2 * size - stateSize, n))][n] = 1;
            }
            accumulate(path, membership, moments);
        }
        return maximize(moments);
    }

    private double[] standardState(double[][] columns, int first, int row) {
        double[] point = new double[stateSize];
        Arrays.setAll(point, c -> overall.sd(c) > 0 ? (columns[first + c][row] - centre[c]) / overall.sd(c) : 0);
        return point;
    }

    Cgomsm improve(Cgomsm cgomsm) {
        Moments[] moments = emptyMoments();
        for (int path = 0; path < steps.size(); path++) {
            double[][] columns = steps.get(path);
            try (Scratch scratch = Scratch.open(columns[0].length)) {
                double[][] pairs = scratch.columns(moments.length);
                double[] max = scratch.column();
                Arrays.fill(max, Double.NEGATIVE_INFINITY);
                for (int pair = 0; pair < pairs.length; pair++) {
                    logDensity(cgomsm.pairs().get(pair), columns, pairs[pair]);
                    Kernels.greater(max, pairs[pair], max);
                }
                for (double[] densities : pairs) {
                    Kernels.subtract(densities, max, densities);
                    // A floor far above underflow keeps the recursions from dividing by zero.
                    Kernels.clamp(densities, -150, 0);
                    Elementary.exp(densities, 1, 0, densities);
                }
                ForwardBackward.pairPosteriors(firstRegime(cgomsm, columns), pairs);
                accumulate(path, pairs, moments);
            }
        }
        return maximize(moments);
    }

    /** The log-density of each step and of its second regime, given its first. */
    private void logDensity(Cgomsm.Pair pair, double[][] columns, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[] term = scratch.column();
            logDensity(pair.observation(), Arrays.copyOfRange(columns, stateSize, columns.length), out, scratch);
            logDensity(pair.state(), columns, term, scratch);
            Kernels.addScaled(term, 1, out);
            Kernels.affine(out, 1, Elementary.log(pair.probability()), out);
        }
    }

    /** {@code columns} holds the regression's inputs, and then its outputs. */
    private static void logDensity(LinearMap regression, double[][] columns, double[] out, Scratch scratch) {
        double[][] residuals = scratch.columns(regression.size());
        regression.means(columns, residuals);
        for (int c = 0; c < residuals.length; c++) {
            Kernels.subtract(columns[regression.matrix().numCols + c], residuals[c], residuals[c]);
        }
        regression.noise().logKernel(residuals, regression.noise().logPeak(), out);
    }

    private double[] firstRegime(Cgomsm cgomsm, double[][] columns) {
        double[] weights = new double[regimes];
        for (int i = 0; i < regimes; i++) {
            Gaussian distribution = cgomsm.distributions().get(i);
            Covariance covariance = new Covariance(distribution.covariance());
            double[] residual = new double[size];
            Arrays.setAll(residual, c -> columns[c][0] - distribution.mean().get(c));
            weights[i] = Elementary.log(cgomsm.probabilities().get(i))
                    + covariance.logPeak()
                    + covariance.logKernel(residual);
        }
        Elementary.normalize(weights, weights);
        return weights;
    }

    private Moments[] emptyMoments() {
        Moments[] moments = new Moments[regimes * regimes];
        for (int pair = 0; pair < moments.length; pair++) {
            moments[pair] = new Moments(centre);
            moments[pair].add(pooled, POOLED_STEPS);
        }
        return moments;
    }

    private void accumulate(int path, double[][] pairWeights, Moments[] moments) {
        for (int pair = 0; pair < moments.length; pair++) {
            if (Kernels.max(pairWeights[pair]) > 1e-9) {
                moments[pair].add(centred.get(path), pairWeights[pair]);
            }
        }
    }

    private Cgomsm maximize(Moments[] moments) {
        int inputs = 2 * size - stateSize;
        double total =
                Sums.sum(Arrays.stream(moments).mapToDouble(Moments::weight).toArray());
        List<Double> probabilities = new ArrayList<>();
        List<Gaussian> distributions = new ArrayList<>();
        List<Cgomsm.Pair> pairs = new ArrayList<>();
        for (int i = 0; i < regimes; i++) {
            List<Moments> leaving = Arrays.asList(moments).subList(i * regimes, (i + 1) * regimes);
            Moments regime = new Moments(centre);
            leaving.forEach(pair -> regime.add(pair, pair.weight()));
            probabilities.add(regime.weight() / total);
            distributions.add(ridged(regime).select(Matrices.range(0, size)));
            for (Moments pair : leaving) {
                Gaussian joint = ridged(pair);
                pairs.add(new Cgomsm.Pair(
                        pair.weight() / regime.weight(),
                        LinearMap.regression(joint, Matrices.range(size, inputs), Matrices.range(stateSize, size)),
                        LinearMap.regression(joint, Matrices.range(inputs, 2 * size), Matrices.range(0, inputs))));
            }
        }
        return new Cgomsm(stateSize, size - stateSize, probabilities, distributions, pairs);
    }

    private Gaussian ridged(Moments moments) {
        Gaussian distribution = moments.distribution();
        for (int c = 0; c < centre.length; c++) {
            distribution.covariance().add(c, c, RIDGE * overall.covariance().get(c, c) + 1e-80);
        }
        return distribution;
    }
}
