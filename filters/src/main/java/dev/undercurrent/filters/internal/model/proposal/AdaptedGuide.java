package dev.undercurrent.filters.internal.model.proposal;

import dev.undercurrent.filters.internal.math.Conditioning;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.ExactPrediction;
import dev.undercurrent.filters.internal.model.Guide;
import dev.undercurrent.filters.internal.model.Proposal;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.linear.LinearEmission;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/** The optimal proposal for normal transition noise and a linear emission: one Kalman update for each particle. */
public record AdaptedGuide(Function<Step, LinearEmission> emissions) implements Guide, ExactPrediction {
    @Override
    public Proposal propose(Step step, Transition transition, double[][] conditionals, Scratch scratch) {
        LinearEmission emission = emissions.apply(step);
        double[] y = step.observed();
        int[] present = Matrices.present(y);
        Conditioning update = Conditioning.of(noise(transition), emission.map().select(present));
        double[][] residuals = emission.residuals(conditionals, y, present, scratch);
        double[][] means = scratch.columns(conditionals.length);
        for (int c = 0; c < conditionals.length; c++) {
            Matrices.applyRow(update.gain(), c, residuals, 0, means[c]);
            Kernels.addScaled(conditionals[c], 1, means[c]);
        }
        double[] predictive = scratch.column();
        update.innovation().logKernel(residuals, update.innovation().logPeak(), predictive);
        Covariance posterior = new Covariance(update.posterior());
        return new ExactProposal(means, predictive, scratch, posterior::draw);
    }

    @Override
    public void normalScores(
            Step step, Transition transition, double[][] conditionals, int component, double value, double[] out) {
        LinearEmission emission = emissions.apply(step);
        LinearMap seen = emission.map().select(new int[] {component});
        double variance = Matrices.sandwich(seen.matrix(), noise(transition)).get(0)
                + seen.noise().matrix().get(0);
        emission.standardize(conditionals, component, value, Math.sqrt(variance), out);
    }

    private static DMatrixRMaj noise(Transition transition) {
        return ((GaussianTransition) transition).noise().matrix();
    }
}
