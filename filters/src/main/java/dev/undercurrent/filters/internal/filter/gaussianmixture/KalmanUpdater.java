package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.filter.summary.NormalMixtures;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.filter.summary.SimulatedSums;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.List;

/** The exact step, for dynamics and observations that are linear within each regime. */
record KalmanUpdater(Model model) implements Updater {
    static boolean suits(Model model) {
        return model.has(Linear.SWITCHING_DYNAMICS) && model.has(Linear.SWITCHING_OBSERVATION);
    }

    SwitchingTransition transition(Step step) {
        return model.find(Linear.SWITCHING_DYNAMICS).orElseThrow().apply(step);
    }

    LinearMap observation(Step step, int regime) {
        return model.find(Linear.SWITCHING_OBSERVATION)
                .orElseThrow()
                .apply(step)
                .get(regime);
    }

    /** The distribution of the step's observation under a hypothesis. */
    Hypothesis observed(Hypothesis hypothesis, Step step) {
        return new Hypothesis(
                hypothesis.regime(),
                hypothesis.logWeight(),
                hypothesis.distribution().through(observation(step, hypothesis.regime())));
    }

    @Override
    public List<Hypothesis> predict(List<Hypothesis> belief, Step step) {
        return Hypothesis.branches(belief, transition(step));
    }

    @Override
    public Hypothesis update(Hypothesis predicted, Step step) {
        return predicted.observing(step.observed(), observation(step, predicted.regime()));
    }

    @Override
    public void calibrate(List<Hypothesis> predicted, Step step, Report report) {
        double[] y = step.observed();
        double[][] scores = new double[y.length][predicted.size()];
        for (int k = 0; k < predicted.size(); k++) {
            RootGaussian distribution = observed(predicted.get(k), step).distribution();
            for (int c = 0; c < y.length; c++) {
                scores[c][k] = (y[c] - distribution.mean().get(c)) / distribution.sd(c);
            }
        }
        NormalMixtures.calibrate(y, Hypothesis.weights(predicted), scores, report);
    }

    @Override
    public void forecast(List<Hypothesis> belief, Step step, List<Report> reports) {
        Forecasts.walk(
                belief,
                step,
                reports,
                (future, next) -> predict(Hypothesis.mergedByRegime(future), next),
                this::describeFuture);
        SimulatedSums.fromNormals(model, belief, step, reports);
    }

    private void describeFuture(List<Hypothesis> future, Step last, Report report) {
        report.forecastState = Hypothesis.marginals(future, true);
        PredictedValue.forecast(
                Hypothesis.predictedValues(
                        future.stream().map(each -> observed(each, last)).toList()),
                report);
    }
}
