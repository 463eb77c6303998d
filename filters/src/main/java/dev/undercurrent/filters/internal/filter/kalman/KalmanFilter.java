package dev.undercurrent.filters.internal.filter.kalman;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredGaussians;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.KalmanUpdate;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.linear.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;

/** The exact filter for a linear-Gaussian model, in square-root form. */
public final class KalmanFilter implements Filter {
    public static final FilterType TYPE = FilterType.of(KalmanFilter::configure)
            .needing(
                    model -> (model.has(Linear.DYNAMICS) && model.has(Linear.OBSERVATION))
                            || model.has(Structure.OF_MODEL),
                    "linear dynamics and normal noise. Use sir or apf");

    private static final String ROOT = "root";

    private final Function<Step, LinearTransition> transitions;
    private final Function<Step, LinearMap> observations;
    private final RtsWindow window;
    private RootGaussian belief;

    private KalmanFilter(Model model, int lag) {
        transitions = model.find(Linear.DYNAMICS).orElseThrow();
        observations = model.find(Linear.OBSERVATION).orElseThrow();
        belief = RootGaussian.of(Gaussian.zero(model.columns()));
        window = new RtsWindow(lag, model.columns());
    }

    private static FilterFactory configure(FilterRequest request) {
        Model model = request.model();
        Optional<Structure> structure = model.find(Structure.OF_MODEL);
        if (structure.isPresent()) {
            return StructuralFilter.configure(request, structure.get());
        }
        int lag = request.exactLag();
        long bytes = (lag + 1L) * (200 + 16L * model.columns() * (model.columns() + 1));
        boolean scalar = lag == 0 && model.columns() == 1 && model.observationSize() == 1;
        return new FilterFactory(
                        "kalman", () -> scalar ? new ScalarKalmanFilter(model) : new KalmanFilter(model, lag), bytes)
                .smoothing(lag);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        LinearMap dynamics = transitions.apply(step).map();
        RootGaussian predicted = belief.through(dynamics);
        RootGaussian filtered = predicted;
        double[] y = step.observation();
        if (y != null) {
            int[] present = Matrices.present(y);
            KalmanUpdate update =
                    new KalmanUpdate(predicted, observations.apply(step).select(present));
            DMatrixRMaj innovations = update.innovations(Matrices.column(y, present));
            report.logPredictive = update.logDensity(innovations);
            report.expect(y);
            for (int k = 0; k < present.length; k++) {
                double score = (y[present[k]] - update.predicted().mean().get(k))
                        / update.predicted().sd(k);
                calibrate(present[k], score, report);
            }
            if (!gate.test(report)) {
                return false;
            }
            filtered = update.posterior(innovations);
        }
        if (!step.first()) {
            window.update(belief, dynamics, filtered, report);
        }
        belief = filtered;
        report.state = Report.marginals(belief);
        return true;
    }

    static void calibrate(int component, double score, Report report) {
        double tail = Normal.cdf(-Math.abs(score));
        report.calibrate(component, score < 0 ? tail : 1 - tail, tail);
    }

    @Override
    public void write(StateWriter out) {
        write(belief, out);
        window.write(out);
    }

    static void write(RootGaussian belief, StateWriter out) {
        StoredGaussians.write(belief.moments(), out);
        out.section(ROOT, body -> StoredGaussians.writeRoot(belief.root(), body));
    }

    @Override
    public void read(StateReader in) {
        belief = read(in, belief.size());
        window.read(in);
    }

    static RootGaussian read(StateReader in, int size) {
        return StoredGaussians.withRoot(RootGaussian.of(StoredGaussians.read(in, size)), in.section(ROOT));
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        forecast(belief, transitions, observations, step, reports);
    }

    static void forecast(
            RootGaussian belief,
            Function<Step, LinearTransition> transitions,
            Function<Step, LinearMap> observations,
            Step step,
            List<Report> reports) {
        Forecasts.walk(
                belief,
                step,
                reports,
                (future, next) -> future.through(transitions.apply(next).map()),
                (future, last, report) -> {
                    report.forecastState = Report.marginals(future);
                    Marginal[] observed = Report.marginals(future.through(observations.apply(last)));
                    PredictedValue.forecast(
                            Arrays.stream(observed)
                                    .map(PredictedValue::ofNormal)
                                    .toList(),
                            report);
                });
        if (reports.stream().anyMatch(report -> report.forecast.cumulative())) {
            NormalSums.forecast(belief.moments(), transitions, observations, step, reports);
        }
    }

    @Override
    public List<Report> smoothAll() {
        return window.smoothAll(belief);
    }
}
