package dev.undercurrent.filters.internal.filter.kalman;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The exact distribution of the sums of a linear model's observations up to some step.
 *
 * @param state the distribution of that step's state
 * @param cross the covariance of each of its components (a row) with each sum (a column)
 */
record NormalSums(Gaussian state, Gaussian sums, DMatrixRMaj cross) {
    /** Replaces the observed values in the reports by their sums. */
    static void forecast(
            Gaussian belief,
            Function<Step, LinearTransition> transitions,
            Function<Step, LinearMap> observations,
            Step step,
            List<Report> reports) {
        int values = observations.apply(step.ahead(1)).size();
        Forecasts.walk(
                new NormalSums(belief, Gaussian.zero(values), new DMatrixRMaj(belief.mean().numRows, values)),
                step,
                reports,
                (before, next) -> before.after(transitions.apply(next).map(), observations.apply(next)),
                (future, last, report) -> PredictedValue.forecast(
                        IntStream.range(0, values).mapToObj(future::predicted).toList(), report));
    }

    private NormalSums after(LinearMap dynamics, LinearMap observation) {
        Gaussian next = dynamics.apply(state);
        Gaussian value = observation.apply(next);
        DMatrixRMaj moved = Matrices.times(dynamics.matrix(), cross);
        DMatrixRMaj shared = Matrices.times(observation.matrix(), moved);
        DMatrixRMaj added = Matrices.plus(value.covariance(), Matrices.plus(shared, Matrices.transpose(shared)));
        return new NormalSums(
                next,
                new Gaussian(Matrices.plus(sums.mean(), value.mean()), Matrices.plus(sums.covariance(), added)),
                Matrices.plus(moved, Matrices.times(next.covariance(), Matrices.transpose(observation.matrix()))));
    }

    private PredictedValue predicted(int c) {
        return PredictedValue.ofNormal(Report.normal(
                sums.mean().get(c), Math.sqrt(Math.max(0, sums.covariance().get(c, c)))));
    }
}
