package dev.undercurrent.filters.internal.kalman;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Conditioning;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.LinearEmission;
import dev.undercurrent.filters.internal.model.LinearModel;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.List;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;

/** The exact filter for a linear-Gaussian model. */
public final class KalmanFilter implements Filter {
    private final LinearModel model;
    private final LinearMap observation;
    private final RtsWindow window;
    private Gaussian belief;

    private KalmanFilter(LinearModel model, LinearMap observation, int lag) {
        this.model = model;
        this.observation = observation;
        belief = Gaussian.zero(model.columns());
        window = new RtsWindow(lag, model.columns());
    }

    public static Method method(Recipe recipe) {
        if (!(recipe.model() instanceof LinearModel model && model.emission() instanceof LinearEmission emission)) {
            throw recipe.impossible("linear dynamics and normal noise. Use sir or apf");
        }
        int lag = recipe.exactLag();
        long bytes = (lag + 1L) * (200 + 16L * model.columns() * (model.columns() + 1));
        return new Method("kalman", () -> new KalmanFilter(model, emission.map(), lag), bytes).smoothing(lag);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        LinearMap dynamics = model.arrival(step).map();
        Gaussian predicted = dynamics.apply(belief);
        Gaussian filtered = predicted;
        double[] y = step.observation();
        if (y != null) {
            int[] present = Matrices.present(y);
            LinearMap seen = observation.select(present);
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
        belief = Gaussian.read(in, model.columns());
        window.read(in.sections());
    }

    @Override
    public void forecast(Step step, int steps, Report report) {
        Gaussian future = belief;
        for (int ahead = 1; ahead <= steps; ahead++) {
            future = model.transition(step.ahead(ahead)).map().apply(future);
        }
        report.forecastState = Report.marginals(future);
        report.forecastObserved = Report.marginals(observation.apply(future));
    }

    @Override
    public List<Report> hindsight() {
        return window.hindsight(belief);
    }
}
