package dev.undercurrent.filters.internal.filter.neural;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Calibration;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** A Kalman-like prediction and then a learned update, at a small fixed cost. Roots are lower-triangular, row by row. */
final class AmortizedFilter implements Filter {
    /** One step may widen or narrow the distribution by at most this many factors of e, whatever the network says. */
    private static final double MAX_LOG_FACTOR = 10;

    private final Amortized amortized;
    private final UpdateNetwork network;
    private final Quadrature rule;
    private final int size;
    private final PathSums sums;

    private final double[] mean;
    private final double[] root;
    private final double[] predictedMean;
    private final double[] predictedRoot;
    private final double[] carried;
    private final double[] features;
    private final double[] hidden = new double[UpdateNetwork.HIDDEN];
    private final double[] deeper = new double[UpdateNetwork.HIDDEN];
    private final double[] spare;

    /** The update in the prediction's own units: a shift, and then the entries of a factor on the root. */
    private final double[] update;

    AmortizedFilter(Amortized amortized, Quadrature rule, List<Functional> statistics, int lag) {
        this.amortized = amortized;
        this.rule = rule;
        network = amortized.network();
        size = network.stateSize();
        sums = new PathSums(size, statistics, lag);
        mean = new double[size];
        root = new double[size * (size + 1) / 2];
        predictedMean = mean.clone();
        predictedRoot = root.clone();
        carried = new double[size * size];
        features = new double[network.first().weights().numRows];
        update = new double[UpdateNetwork.outputs(size)];
        spare = update.clone();
    }

    private static int at(int row, int column) {
        return row * (row + 1) / 2 + column;
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        try (Scratch scratch = Scratch.open(rule.size())) {
            predict(Amortized.dynamics(amortized.model(), step));
            double[] y = step.observation();
            double[] logRatios = scratch.zeros();
            decide(y);
            if (y != null) {
                report.logPredictive = weigh(step, logRatios, scratch);
                if (report.full) {
                    double[][] nodes = scratch.columns(size);
                    place(rule.nodes(), nodes);
                    Calibration.measure(amortized.model(), step, nodes, rule.weights(), report);
                }
                if (!gate.test(report)) {
                    return false;
                }
            }
            Gaussian previous = report.full && !step.first() ? belief() : null;
            commit();
            report.state = new Marginal[size];
            for (int c = 0; c < size; c++) {
                double variance = 0;
                for (int k = 0; k <= c; k++) {
                    variance += root[at(c, k)] * root[at(c, k)];
                }
                report.state[c] = Report.normal(mean[c], Math.sqrt(variance));
            }
            if (report.full) {
                sums.update(previous, amortized.dynamics(), belief(), projection(logRatios), report);
            }
            return true;
        }
    }

    private void predict(LinearMap dynamics) {
        for (int row = 0; row < size; row++) {
            predictedMean[row] = dynamics.mean(row, mean);
            for (int column = 0; column < size; column++) {
                double sum = 0;
                for (int k = column; k < size; k++) {
                    sum += dynamics.matrix().unsafe_get(row, k) * root[at(k, column)];
                }
                carried[row * size + column] = sum;
            }
            for (int column = 0; column <= row; column++) {
                double rest = dynamics.noise().matrix().unsafe_get(row, column);
                for (int k = 0; k < size; k++) {
                    rest += carried[row * size + k] * carried[column * size + k]
                            - (k < column ? predictedRoot[at(row, k)] * predictedRoot[at(column, k)] : 0);
                }
                predictedRoot[at(row, column)] =
                        row == column ? Math.sqrt(rest) : rest / predictedRoot[at(column, column)];
            }
        }
    }

    private void decide(double @Nullable [] y) {
        if (y == null) {
            Arrays.fill(update, 0);
        } else {
            describe(y);
            network.apply(features, hidden, deeper, spare, update);
        }
        if (y != null && network.conjugate()) {
            double width = predictedRoot[0] / network.scale()[0];
            double precision = Elementary.exp(update[1]);
            double shrink = 1 / (1 + width * width * precision);
            update[0] = shrink
                    * width
                    * (update[0] - precision * (predictedMean[0] - network.centre()[0]) / network.scale()[0]);
            update[1] = 0.5 * Elementary.log(shrink);
        }
        for (int c = 0; c < size; c++) {
            update[size + at(c, c)] =
                    Elementary.exp(Math.max(-MAX_LOG_FACTOR, Math.min(update[size + at(c, c)], MAX_LOG_FACTOR)));
        }
    }

    /** The network's inputs: the prediction's mean and root, and then each observed component. */
    private void describe(double[] y) {
        double[] centre = network.centre();
        double[] scale = network.scale();
        LinearMap reading = amortized.reading().orElse(null);
        for (int row = 0; row < size && !network.conjugate(); row++) {
            features[row] = reading != null ? 0 : (predictedMean[row] - centre[row]) / scale[row];
            double diagonal = predictedRoot[at(row, row)];
            for (int column = 0; column < row; column++) {
                features[size + at(row, column)] =
                        1 - 2 / (1 + Elementary.exp(2 * predictedRoot[at(row, column)] / diagonal));
            }
            features[size + at(row, row)] = Elementary.log(diagonal / scale[row]);
        }
        for (int c = 0, next = update.length; c < y.length; c++) {
            double score = Double.isNaN(y[c])
                    ? 0
                    : (y[c] - (reading != null ? reading.mean(c, predictedMean) : centre[size + c])) / scale[size + c];
            score = UpdateNetwork.clipped(score);
            features[next++] = score;
            features[next++] = UpdateNetwork.size(score);
            features[next++] = Double.isNaN(y[c]) ? 1 : 0;
        }
    }

    /**
     * Sets {@code logRatios} to log(likelihood × predicted ÷ filtered) at the filtered distribution's nodes. Their mean is the
     * step's share of the bound, and the log of the mean of their exponentials, which is returned, the predictive density.
     */
    private double weigh(Step step, double[] logRatios, Scratch scratch) {
        double[][] standard = scratch.columns(size);
        double[][] states = scratch.columns(size);
        transform(update, update, size, rule.nodes(), standard);
        place(standard, states);
        amortized.model().emission(step).logLikelihood(states, step.observed(), logRatios);
        double volume = 1;
        for (int c = 0; c < size; c++) {
            volume *= update[size + at(c, c)];
            for (int node = 0; node < logRatios.length; node++) {
                logRatios[node] +=
                        0.5 * (rule.nodes()[c][node] * rule.nodes()[c][node] - standard[c][node] * standard[c][node]);
            }
        }
        Kernels.affine(logRatios, 1, Elementary.log(volume), logRatios);
        double max = Kernels.max(logRatios);
        double[] ratios = scratch.column();
        Elementary.exp(logRatios, 1, -max, ratios);
        return max + Elementary.log(Sums.dot(rule.weights(), ratios));
    }

    /** The states at some points in the prediction's own units. */
    private void place(double[][] standard, double[][] states) {
        transform(predictedMean, predictedRoot, 0, standard, states);
    }

    private void transform(double[] shift, double[] triangle, int triangleStart, double[][] from, double[][] to) {
        for (int row = 0; row < size; row++) {
            Kernels.affine(from[0], triangle[triangleStart + at(row, 0)], shift[row], to[row]);
            for (int column = 1; column <= row; column++) {
                Kernels.addScaled(from[column], triangle[triangleStart + at(row, column)], to[row]);
            }
        }
    }

    private void commit() {
        for (int row = 0; row < size; row++) {
            mean[row] = predictedMean[row];
            for (int column = 0; column <= row; column++) {
                mean[row] += predictedRoot[at(row, column)] * update[column];
                root[at(row, column)] = 0;
                for (int k = column; k <= row; k++) {
                    root[at(row, column)] += predictedRoot[at(row, k)] * update[size + at(k, column)];
                }
            }
        }
    }

    private DMatrixRMaj rootMatrix() {
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        Arrays.setAll(matrix.data, entry -> entry % size > entry / size ? 0 : root[at(entry / size, entry % size)]);
        return matrix;
    }

    private Gaussian belief() {
        return new Gaussian(Matrices.column(mean), CommonOps_DDRM.multTransB(rootMatrix(), rootMatrix(), null));
    }

    /** The quadratic that is closest to the log-ratios under the filtered distribution, which is exact for a linear-Gaussian model. */
    private Quadratic projection(double[] logRatios) {
        double average = Sums.dot(rule.weights(), logRatios);
        double[] weighted = new double[logRatios.length];
        Arrays.setAll(weighted, node -> rule.weights()[node] * (logRatios[node] - average));
        Quadratic standard = Quadratic.zero(size);
        for (int a = 0; a < size; a++) {
            double[] along = MathArrays.ebeMultiply(weighted, rule.nodes()[a]);
            standard.slope().set(a, Sums.sum(along));
            for (int b = 0; b < size; b++) {
                standard.curvature().set(a, b, 0.5 * Sums.dot(along, rule.nodes()[b]));
            }
        }
        DMatrixRMaj inverse = new Covariance(belief().covariance()).divide(Matrices.transpose(rootMatrix()));
        return new Quadratic(
                        average - CommonOps_DDRM.trace(standard.curvature()), standard.slope(), standard.curvature())
                .through(LinearMap.noiseless(inverse, new DMatrixRMaj(size, 1)));
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        Hypothesis only = new Hypothesis(0, 0, new RootGaussian(Matrices.column(mean), rootMatrix()));
        Forecasts.fromNormals(amortized.model(), List.of(only), step, reports);
    }

    @Override
    public List<Report> smoothAll() {
        return sums.smoothAll(belief());
    }

    @Override
    public void write(StateWriter out) {
        out.doubles(new double[][] {mean, root});
        sums.write(out);
    }

    @Override
    public void read(StateReader in) {
        in.doubles(new double[][] {mean, root});
        sums.read(in);
    }
}
