package dev.undercurrent.filters.internal.gaussian;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Conditioning;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.SwitchingEmission;
import dev.undercurrent.filters.internal.model.SwitchingTransition;
import dev.undercurrent.filters.internal.switching.NormalMixtures;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** The exact step, for dynamics and observations that are linear within each regime. */
record KalmanUpdater(Model model, List<LinearMap> observations) implements Updater {
    /** For a model that is linear within each regime. */
    static Optional<KalmanUpdater> of(Model model) {
        Step later = Step.typical();
        return SwitchingEmission.maps(model.emission())
                .filter(maps -> SwitchingTransition.of(model.transition(later)).isPresent())
                .map(maps -> new KalmanUpdater(model, maps));
    }

    SwitchingTransition transition(Step step) {
        return SwitchingTransition.of(model.arrival(step)).orElseThrow();
    }

    /** The law of the observation under a hypothesis. */
    Hypothesis observed(Hypothesis hypothesis) {
        return new Hypothesis(
                hypothesis.regime(),
                hypothesis.logWeight(),
                observations.get(hypothesis.regime()).apply(hypothesis.law()));
    }

    @Override
    public List<Hypothesis> predict(List<Hypothesis> belief, Step step) {
        return Updater.branches(belief, transition(step));
    }

    @Override
    public Hypothesis update(Hypothesis predicted, double[] y) {
        int[] present = Matrices.present(y);
        LinearMap seen = observations.get(predicted.regime()).select(present);
        Conditioning update = Conditioning.of(predicted.law().covariance(), seen);
        DMatrixRMaj residual = Matrices.minus(
                Matrices.column(y, present), seen.mean(predicted.law().mean()));
        return new Hypothesis(
                predicted.regime(),
                predicted.logWeight() + update.logDensity(residual),
                update.update(predicted.law().mean(), residual));
    }

    @Override
    public void calibrate(List<Hypothesis> predicted, Step step, double[] y, Report report) {
        List<Gaussian> laws =
                predicted.stream().map(each -> observed(each).law()).toList();
        report.expect(y);
        for (int c : Matrices.present(y)) {
            NormalMixtures.calibrate(
                    Hypothesis.weights(predicted),
                    laws.stream()
                            .mapToDouble(law -> (y[c] - law.mean().get(c)) / law.sd(c))
                            .toArray(),
                    c,
                    report);
        }
    }
}
