package dev.undercurrent.filters.internal.model.prior;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A Metropolis proposal: a normal step in a prior's free numbers, shaped like a cloud of points. */
public record RandomWalk(Prior prior, Covariance spread) {
    /** Over the root of the dimension, this is the best length of a random walk's steps on a normal posterior. */
    public static final double STEP_SCALE = 2.38;

    /** For equally weighted points. */
    public static RandomWalk over(Prior prior, List<double[]> points) {
        return new RandomWalk(prior, new Covariance(covariance(prior, points, Kernels.equalWeights(points.size()))));
    }

    private static DMatrixRMaj covariance(Prior prior, List<double[]> points, double[] weights) {
        return Gaussian.of(Matrices.columnsOf(points.stream().map(prior::toFree).toList()), prior.size(), weights)
                .covariance();
    }

    /** The walk for the same cloud under new weights. Its old shape counts as one more point, or a collapsed cloud could never move. */
    public RandomWalk adaptedTo(List<double[]> points, double[] weights) {
        return new RandomWalk(
                prior,
                new Covariance(CommonOps_DDRM.add(
                        covariance(prior, points, weights), Sums.sumOfSquares(weights), spread.matrix(), null)));
    }

    public double[] propose(double[] point, Rng random) {
        double[] free = prior.toFree(point);
        Kernels.addScaled(
                spread.draw(new DMatrixRMaj(free.length, 1), random), STEP_SCALE / Math.sqrt(free.length), free);
        return prior.fromFree(free);
    }

    /** Decides on a proposal, given by how much its log-likelihood exceeds the current point's. */
    public boolean accepts(double[] current, double[] proposed, double logLikelihoodRatio, Rng random) {
        return Elementary.log(random.uniform())
                < logLikelihoodRatio + prior.logFreeDensity(proposed) - prior.logFreeDensity(current);
    }
}
