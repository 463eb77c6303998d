package dev.undercurrent.filters.internal.filter.kalman;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.math.Symmetric;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A normal distribution of a large state, as x = mean + A·δ + e, where δ is standard normal and e has the covariance S.
 *
 * <p>A diffuse prior is a million times as wide as the noise. In one covariance with it, the noise would be lost in rounding. So the prior stays in the factor A, which is updated by Potter's square-root formula, and S holds only what the process noise has added (de Jong, 1991). Each operation costs the square of the state's size.
 */
final class SplitGaussian {
    /** Entries of A below this are dropped, before they fade into the numbers that a CPU is slow with. */
    private static final double FADED = 1e-120;

    /** A weighted sum c·x of the state.
     *
     * @param narrow S·c
     * @param wide Aᵀ·c
     * @param narrowVariance c·S·c
     */
    @SuppressWarnings("ArrayRecordComponent") // They are never changed or compared.
    record Sum(double mean, double[] narrow, double[] wide, double narrowVariance) {
        double variance() {
            return narrowVariance + Sums.dot(wide, wide);
        }
    }

    /** What a reading of a sum does to the distribution.
     *
     * @param innovation how far the reading lies above the sum's mean
     * @param noise the variance of its noise
     */
    record Reading(Sum sum, double innovation, double noise) {
        /** The reading's variance if δ were known. */
        double narrowTotal() {
            return sum.narrowVariance + noise;
        }

        double total() {
            return sum.variance() + noise;
        }

        /** The reading leaves δ with the root I − shrinkage·a·aᵀ, where a is the sum's wide part. */
        double shrinkage() {
            return 1 / (total() * (1 + Math.sqrt(narrowTotal() / total())));
        }
    }

    private final double[] mean;
    private final Symmetric narrow;

    /** The rows of A, which are empty once it has been merged into S. */
    private double[][] wide;

    private SplitGaussian(double[] mean, Symmetric narrow, double[][] wide) {
        this.mean = mean;
        this.narrow = narrow;
        this.wide = wide;
    }

    static SplitGaussian independent(double[] mean, double[] sds) {
        return new SplitGaussian(
                mean, new Symmetric(mean.length), Matrices.diagonal(sds).get2DData());
    }

    boolean isSplit() {
        return wide[0].length > 0;
    }

    /** The distribution of the next state. */
    SplitGaussian through(BlockTransition transition) {
        return new SplitGaussian(
                transition.move(mean), transition.spread(narrow), isSplit() ? transition.move(wide) : wide);
    }

    /** The same, with all of its spread in A. That costs the cube of the state's size, and is for a gap after which little is known. */
    SplitGaussian widelyThrough(BlockTransition transition) {
        RootGaussian next = rooted().through(transition.dense());
        return new SplitGaussian(
                next.mean().data, new Symmetric(mean.length), next.root().get2DData());
    }

    /** This distribution with one root for all of its spread. */
    RootGaussian rooted() {
        int size = mean.length;
        DMatrixRMaj root = isSplit() ? new DMatrixRMaj(wide) : new DMatrixRMaj(size, size);
        LinearMap adding =
                new LinearMap(CommonOps_DDRM.identity(size), new DMatrixRMaj(size, 1), new Covariance(narrow.dense()));
        return new RootGaussian(Matrices.column(mean), root).through(adding);
    }

    /** The covariance of each component with one of this distribution's own sums. */
    double[] covariances(Sum sum) {
        double[] covariances = new double[mean.length];
        Arrays.setAll(covariances, i -> sum.narrow[i] + Sums.dot(wide[i], sum.wide));
        return covariances;
    }

    Sum sum(double[] weights) {
        double[] ofNarrow = narrow.times(weights);
        return new Sum(Sums.dot(weights, mean), ofNarrow, ofWide(weights), Math.max(0, Sums.dot(weights, ofNarrow)));
    }

    /** The distribution of such a sum alone, which is quicker to find. */
    Marginal marginal(double[] weights) {
        return Report.normal(
                Sums.dot(weights, mean),
                Math.sqrt(
                        Math.max(0, narrow.quadratic(weights)) + (isSplit() ? Sums.sumOfSquares(ofWide(weights)) : 0)));
    }

    private double[] ofWide(double[] weights) {
        double[] ofWide = new double[wide[0].length];
        for (int i = 0; i < weights.length && isSplit(); i++) {
            if (weights[i] != 0) {
                Kernels.addScaled(wide[i], weights[i], ofWide);
            }
        }
        return ofWide;
    }

    /** Conditions this distribution on a reading of one of its own sums. */
    void observe(Reading reading) {
        Sum sum = reading.sum;
        double narrowTotal = reading.narrowTotal();
        double total = reading.total();
        double shrinkage = reading.shrinkage();
        narrow.addOuter(-1 / narrowTotal, sum.narrow);
        for (int i = 0; i < mean.length; i++) {
            double gain = sum.narrow[i] / narrowTotal;
            mean[i] += gain * reading.innovation;

            if (isSplit()) {
                Kernels.addScaled(sum.wide, -gain, wide[i]);
                double along = Sums.dot(wide[i], sum.wide);
                mean[i] += along * reading.innovation / total;
                Kernels.addScaled(sum.wide, -shrinkage * along, wide[i]);
                for (int k = 0; k < wide[i].length; k++) {
                    wide[i][k] = Math.abs(wide[i][k]) < FADED ? 0 : wide[i][k];
                }
            }
        }
    }

    /** Merges A into S, which halves the cost of a step, if A adds no more than this variance to any component. */
    void mergeWithin(double variance) {
        if (isSplit() && Arrays.stream(wide).allMatch(row -> Sums.dot(row, row) <= variance)) {
            for (int i = 0; i < mean.length; i++) {
                for (int j = 0; j <= i; j++) {
                    narrow.entries()[Symmetric.start(i) + j] += Sums.dot(wide[i], wide[j]);
                }
            }
            wide = new double[mean.length][0];
        }
    }

    /** Writes the mean, the lower triangle of S, and A after a flag. */
    void write(StateWriter out) {
        out.doubles(mean);
        out.doubles(narrow.entries());
        out.flag(isSplit());
        out.doubles(wide);
    }

    static SplitGaussian read(StateReader in, int size) {
        double[] mean = in.doubles(new double[size]);
        Symmetric narrow = new Symmetric(size);
        in.doubles(narrow.entries());
        double[][] wide = new double[size][in.flag() ? size : 0];
        in.doubles(wide);
        return new SplitGaussian(mean, narrow, wide);
    }
}
