package dev.undercurrent.filters.internal.filter.offline;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The two-filter smoother. The second filter runs backwards: its weighted particles at a step stand for the likelihood of that
 * observation and all later ones, as a function of the state. That function has no finite total, so the particles are drawn from an
 * artificial normal prior, whose density their weights divide out.
 */
public record TwoParticleFilters(Model model, int particles) implements OfflineSmoother {
    /** The artificial prior is the forward filter's distribution, made this many times as wide, so that it covers the smoothed one. */
    private static final double WIDENING = 3;

    /** With fewer effective particles, the smoothed state lies at the edge of the filtered ones, or beyond it. */
    private static final double LEAST_EFFECTIVE = 20;

    @Override
    public List<Report> smooth(List<Step> steps, Report latest, Rng random) {
        ForwardPass forward = new ForwardPass(steps, model.columns(), particles);
        forward.run(model, null, random);
        Report[] reports = new Report[steps.size()];
        double[][] later = {};
        double[] laterWeights = {};
        for (int t = steps.size() - 1; t >= 0; t--) {
            double[] smoothed = forward.weights[t].clone();
            double[][] states = new double[model.columns()][particles];
            double[] weights = drawBackward(forward, t, steps.get(t), states, random);
            if (t < steps.size() - 1) {
                double[] rest = likelihoodOfTheRest(forward, t + 1, forward.states[t], later, laterWeights);
                Kernels.multiply(smoothed, rest, smoothed);
                Kernels.multiply(weights, likelihoodOfTheRest(forward, t + 1, states, later, laterWeights), weights);
            }
            reports[t] = new Report(true);
            Summaries.describe(model, forward.states[t], normalized(smoothed), reports[t]);
            reports[t].ess = Math.min(
                    1 / Sums.sumOfSquares(smoothed),
                    laterWeights.length == 0 ? particles : 1 / Sums.sumOfSquares(laterWeights));
            reports[t].lostTrack = reports[t].ess < LEAST_EFFECTIVE;
            later = states;
            laterWeights = normalized(weights);
        }
        return List.of(reports);
    }

    private static double[] normalized(double[] weights) {
        Kernels.shiftAbove(weights, 0, Double.MIN_NORMAL, weights);
        Kernels.affine(weights, 1 / Sums.sum(weights), 0, weights);
        return weights;
    }

    /** Fills {@code states} from the artificial prior, and returns the density of the step's observation over that prior's. */
    private double[] drawBackward(ForwardPass forward, int t, Step step, double[][] states, Rng random) {
        Gaussian filtered = Gaussian.of(forward.states[t], states.length, forward.weights[t]);
        // Where the weights have collapsed, the particles' own spread still gives a scale.
        DMatrixRMaj predicted = Gaussian.of(forward.states[t], states.length, Kernels.equalWeights(particles))
                .covariance();
        Covariance wide = new Covariance(CommonOps_DDRM.add(
                WIDENING * WIDENING, filtered.covariance(), Sums.sumOfSquares(forward.weights[t]), predicted, null));
        double[][] centre = new double[states.length][particles];
        IntStream.range(0, states.length)
                .forEach(c -> Arrays.fill(centre[c], filtered.mean().get(c)));
        wide.draw(centre, random, states);
        double[] weights = new double[particles];
        double[] logPrior = new double[particles];
        ForwardPass.logLikelihood(model, step, states, weights);
        wide.logKernel(states, centre, logPrior);
        Kernels.subtract(weights, logPrior, weights);
        Elementary.normalize(weights, weights);
        return weights;
    }

    /** For each of some states just before step t, the sum over the backward particles at t of their weight times the transition's density. */
    private double[] likelihoodOfTheRest(
            ForwardPass forward, int t, double[][] states, double[][] later, double[] laterWeights) {
        double[][] conditionals = new double[states.length][particles];
        forward.transitions[t].condition(states, conditionals);
        double[] sums = new double[particles];
        double[] densities = new double[particles];
        for (int j = 0; j < particles; j++) {
            forward.logDensityOfReaching(t, Kernels.row(later, j), conditionals, densities);
            Elementary.exp(densities, 1, 0, densities);
            Kernels.addScaled(densities, laterWeights[j], sums);
        }
        return sums;
    }
}
