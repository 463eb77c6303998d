package dev.undercurrent.filters.internal.filter.kalman;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The Kalman filter for one component and one observed value, with no lag. It does {@link KalmanFilter}'s arithmetic in the same
 * order without its matrices, so the two give the same bits and store the same bytes.
 */
final class ScalarKalmanFilter implements Filter {
    private final Function<Step, LinearTransition> transitions;
    private final Function<Step, LinearMap> observations;
    private double mean;
    private double sd;

    ScalarKalmanFilter(Model model) {
        transitions = model.find(Linear.DYNAMICS).orElseThrow();
        observations = model.find(Linear.OBSERVATION).orElseThrow();
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        LinearMap dynamics = transitions.apply(step).map();
        double nextMean = dynamics.matrix().data[0] * mean + dynamics.offset().data[0];
        double nextSd = length(dynamics.matrix().data[0] * sd, dynamics.noise().root().data[0]);
        double[] y = step.observation();
        if (y != null) {
            LinearMap observation = observations.apply(step);
            double noiseSd = observation.noise().root().data[0];
            double signalSd = observation.matrix().data[0] * nextSd;
            double spread = length(noiseSd, signalSd);
            double score = (y[0] - (observation.matrix().data[0] * nextMean + observation.offset().data[0])) / spread;
            report.logPredictive = -(0.5 * score * score + Elementary.log(spread) + Normal.LOG_SQRT_2_PI);
            if (report.full) {
                report.expect(y);
                KalmanFilter.calibrate(0, score, report);
            }
            if (!gate.test(report)) {
                return false;
            }
            nextMean += signalSd / spread * nextSd * score;
            nextSd = noiseSd / spread * nextSd;
        }
        mean = nextMean;
        sd = nextSd;
        report.state = new Marginal[] {Report.normal(mean, Math.sqrt(sd * sd))};
        return true;
    }

    private static double length(double a, double b) {
        double length = Math.sqrt(a * a + b * b);
        return b == 0 || length == 0 ? Math.abs(a) : length;
    }

    private RootGaussian belief() {
        return new RootGaussian(Matrices.column(mean), Matrices.column(sd));
    }

    @Override
    public void write(StateWriter out) {
        KalmanFilter.write(belief(), out);
    }

    @Override
    public void read(StateReader in) {
        RootGaussian stored = KalmanFilter.read(in, 1);
        mean = stored.mean().data[0];
        sd = stored.root().data[0];
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        KalmanFilter.forecast(belief(), transitions, observations, step, reports);
    }
}
