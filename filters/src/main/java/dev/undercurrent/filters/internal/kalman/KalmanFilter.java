package dev.undercurrent.filters.internal.kalman;

import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.linear.Linear;
import dev.undercurrent.filters.internal.linear.LinearTransition;
import dev.undercurrent.filters.internal.math.Conditioning;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;

/** The exact filter for a linear-Gaussian model. */
public final class KalmanFilter implements Filter {
    public static final FilterType TYPE = FilterType.of(KalmanFilter::configure)
            .needing(
                    model -> model.has(Linear.DYNAMICS) && model.has(Linear.OBSERVATION),
                    "linear dynamics and normal noise. Use sir or apf");

    private final Function<Step, LinearTransition> transitions;
    private final Function<Step, LinearMap> observations;
    private final RtsWindow window;
    private Gaussian belief;

    private KalmanFilter(Model model, int lag) {
        transitions = model.find(Linear.DYNAMICS).orElseThrow();
        observations = model.find(Linear.OBSERVATION).orElseThrow();
        belief = Gaussian.zero(model.columns());
        window = new RtsWindow(lag, model.columns());
    }

    private static FilterFactory configure(FilterRequest request) {
        Model model = request.model();
        int lag = request.exactLag();
        long bytes = (lag + 1L) * (200 + 16L * model.columns() * (model.columns() + 1));
        return new FilterFactory("kalman", () -> new KalmanFilter(model, lag), bytes).smoothing(lag);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        LinearMap dynamics = transitions.apply(step).map();
        Gaussian predicted = dynamics.apply(belief);
        Gaussian filtered = predicted;
        double[] y = step.observation();
        if (y != null) {
            int[] present = Matrices.present(y);
            LinearMap seen = observations.apply(step).select(present);
            Conditioning update = Conditioning.of(predicted.covariance(), seen);
            DMatrixRMaj residual = Matrices.minus(Matrices.column(y, present), seen.mean(predicted.mean()));
            report.logPredictive = update.logDensity(residual);
            report.expect(y);
            for (int k = 0; k < present.length; k++) {
                double score = residual.get(k) / update.innovation().sd(k);
                double tail = Normal.cdf(-Math.abs(score));
                report.calibrate(present[k], score < 0 ? tail : 1 - tail, tail);
            }
            if (!gate.test(report)) {
                return false;
            }
            filtered = update.update(predicted.mean(), residual);
        }
        if (!step.first()) {
            window.update(belief, dynamics, filtered, report);
        }
        belief = filtered;
        report.state = Report.marginals(belief);
        return true;
    }

    @Override
    public void write(StateWriter out) {
        belief.write(out);
        window.write(out);
    }

    @Override
    public void read(StateReader in) {
        belief = Gaussian.read(in, belief.size());
        window.read(in.sections());
    }

    @Override
    public void forecast(Step step, int steps, Report report) {
        Gaussian future = belief;
        for (int ahead = 1; ahead <= steps; ahead++) {
            future = transitions.apply(step.ahead(ahead)).map().apply(future);
        }
        report.forecastState = Report.marginals(future);
        report.forecastObserved =
                Report.marginals(observations.apply(step.ahead(steps)).apply(future));
    }

    @Override
    public List<Report> smoothAll() {
        return window.smoothAll(belief);
    }
}
