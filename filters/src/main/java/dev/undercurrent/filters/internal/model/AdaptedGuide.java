package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Conditioning;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Scratch;
import org.ejml.data.DMatrixRMaj;

/** The optimal proposal for normal transition noise and a linear emission: one Kalman update for each particle. */
record AdaptedGuide(LinearEmission emission) implements Guide.Exact {
    @Override
    public Proposal propose(Transition transition, double[][] law, double[] y, Scratch scratch) {
        int[] present = Matrices.present(y);
        Conditioning update = Conditioning.of(noise(transition), emission.map().select(present));
        double[][] residuals = emission.residuals(law, y, present, scratch);
        double[][] means = scratch.columns(law.length);
        for (int c = 0; c < law.length; c++) {
            Matrices.applyRow(update.gain(), c, residuals, 0, means[c]);
            Kernels.addScaled(law[c], 1, means[c]);
        }
        double[] predictive = scratch.column();
        update.innovation().logKernel(residuals, update.innovation().logPeak(), predictive);
        Covariance posterior = new Covariance(update.posterior());
        return new ExactProposal(means, predictive, scratch, posterior::draw);
    }

    @Override
    public void normalScores(Transition transition, double[][] law, int component, double value, double[] out) {
        LinearMap seen = emission.map().select(new int[] {component});
        double variance = Matrices.sandwich(seen.matrix(), noise(transition)).get(0)
                + seen.noise().matrix().get(0);
        emission.standardize(law, component, value, Math.sqrt(variance), out);
    }

    private static DMatrixRMaj noise(Transition transition) {
        return ((GaussianTransition) transition).noise().matrix();
    }
}
