package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds what a filter expected of an observation, and how surprising the observation was. */
final class Expectation {
    /** Under this, a tail probability has saturated. */
    private static final double LEAST_TAIL = 1e-290;

    private static final double LN_10 = StrictMath.log(10);

    private static final int PRIOR_DRAWS = 1000;

    private static final ForecastRequest NEXT_STEP = ForecastRequest.NONE.at(1);

    private Expectation() {}

    /** Notes in the report what is expected of a step that is yet to be taken: by the filter, or by the model's prior if there is none. */
    static void add(@Nullable Filter filter, Model model, Step step, Report report) {
        report.expected = filter != null ? of(filter, step) : ofFirst(model, step);
        if (report.expected.length > 0) {
            moveBeside(report, model.emission(step));
        }
    }

    private static Marginal[] of(Filter filter, Step step) {
        Report forecast = Report.asking(NEXT_STEP);
        filter.forecast(step.seenFromBefore(), List.of(forecast));
        return forecast.forecastObserved;
    }

    private static Marginal[] ofFirst(Model model, Step step) {
        if (model.has(Linear.DYNAMICS) && model.has(Linear.OBSERVATION)) {
            return Report.marginals(RootGaussian.of(Gaussian.zero(model.columns()))
                    .through(model.find(Linear.DYNAMICS)
                            .orElseThrow()
                            .apply(step)
                            .map())
                    .through(model.find(Linear.OBSERVATION).orElseThrow().apply(step)));
        }
        double[] weights = Kernels.equalWeights(PRIOR_DRAWS);
        Report forecast = Report.asking(NEXT_STEP);
        Forecasts.fromParticles(
                model, new double[model.columns()][PRIOR_DRAWS], weights, step.seenFromBefore(), List.of(forecast));
        return forecast.forecastObserved;
    }

    /** Moves the prediction of a value that wraps around, such as a bearing, to the turn that was observed. */
    private static void moveBeside(Report report, Emission emission) {
        for (int c : Matrices.present(report.observed)) {
            Marginal own = report.expected[c];
            double shift = emission.turnsTowards(c, own.mean(), report.observed[c]);
            report.expected[c] =
                    new Marginal(own.mean() + shift, own.sd(), own.lower() + shift, own.upper() + shift, own.mcError());
        }
    }

    /** −log₁₀ of the two-sided tail probability of the least probable value, or NaN if none was judged. */
    static double surprise(Report report) {
        if (report.pit.length == 0) {
            return Double.NaN;
        }
        double logTail = Elementary.log(Math.max(report.tail, LEAST_TAIL));
        if (report.tail < LEAST_TAIL) {
            // Only a normal tail falls so fast. So far out, it is about the density over the score (Mills' ratio).
            for (int c = 0; c < Math.min(report.expected.length, report.observed.length); c++) {
                double score = Math.min(
                        Math.abs(report.observed[c] - report.expected[c].mean()) / report.expected[c].sd(), 1e100);
                if (score > 1) {
                    logTail = Math.min(
                            logTail, -score * score / 2 - Normal.LOG_SQRT_2_PI - Elementary.log(score + 1 / score));
                }
            }
        }
        return Math.max(0, -(logTail + Elementary.log(2)) / LN_10);
    }
}
