package dev.undercurrent.filters.internal.gaussian;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.model.GaussianTransition;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.SwitchingTransition;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.particle.Calibration;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.util.MathArrays;

/**
 * The step of Gorynin's switching conditional Gauss–Hermite filter (2017, section 5.2): the posterior's moments come
 * from weighing quadrature nodes by the likelihood itself, with no assumption that observations are normal.
 */
final class QuadratureUpdater implements Updater {
    /** A likelihood that is sharper than the nodes are apart draws them in, at most this many times. */
    private static final int MAX_REFINEMENTS = 25;

    private final Model model;
    private final Quadrature rule;
    private final double[] logWeights;
    private final double[] energies;

    QuadratureUpdater(Model model, Quadrature rule) {
        this.model = model;
        this.rule = rule;
        logWeights = rule.weights().clone();
        Elementary.log(logWeights);
        energies = rule.energies();
    }

    private double[][] nodes(int regime, Gaussian law, Covariance covariance) {
        double[][] nodes = new double[model.columns()][rule.size()];
        Arrays.fill(nodes[nodes.length - 1], regime);
        rule.place(law.mean(), covariance, nodes);
        return nodes;
    }

    @Override
    public List<Hypothesis> predict(List<Hypothesis> belief, Step step) {
        Transition transition = model.arrival(step);
        return SwitchingTransition.of(transition)
                .map(linear -> Updater.branches(belief, linear))
                .orElseGet(() -> {
                    Gaussian from = belief.get(0).law();
                    double[][] means = new double[from.size()][rule.size()];
                    transition.condition(nodes(0, from, new Covariance(from.covariance())), step, means);
                    Gaussian spread = Gaussian.of(means, from.size(), rule.weights());
                    return List.of(new Hypothesis(
                            0,
                            0,
                            new Gaussian(
                                    spread.mean(),
                                    Matrices.plus(
                                            spread.covariance(),
                                            ((GaussianTransition) transition)
                                                    .noise()
                                                    .matrix()))));
                });
    }

    /** Works in the prediction's own standard coordinates z, so that a singular covariance needs no inverse. */
    @Override
    public Hypothesis update(Hypothesis predicted, double[] y) {
        int size = predicted.law().size();
        LinearMap fromStandard = new LinearMap(
                new Covariance(predicted.law().covariance()).root(),
                predicted.law().mean(),
                Covariance.ofSds(new double[size]));
        Gaussian focus = new Gaussian(new DMatrixRMaj(size, 1), CommonOps_DDRM.identity(size));
        double[][] standard = new double[size][rule.size()];
        double[][] states = new double[model.columns()][rule.size()];
        Arrays.fill(states[states.length - 1], predicted.regime());
        double[] weights = new double[rule.size()];
        for (int refinement = 0; ; refinement++) {
            Covariance width = new Covariance(focus.covariance());
            rule.place(focus.mean(), width, standard);
            fromStandard.means(standard, states);
            model.emission().logLikelihood(states, y, weights);
            Kernels.addScaled(logWeights, 1, weights);
            Kernels.addScaled(energies, 1, weights);
            Arrays.stream(standard).forEach(z -> Kernels.addSquares(z, -0.5, weights));
            double logDensity = Elementary.normalize(weights, weights) - width.logPeak() - size * Normal.LOG_SQRT_2_PI;
            Gaussian found = Gaussian.of(standard, size, weights);
            if (refinement == MAX_REFINEMENTS || !Double.isFinite(logDensity) || resolved(weights)) {
                return new Hypothesis(
                        predicted.regime(), predicted.logWeight() + logDensity, fromStandard.apply(found));
            }
            // Part of the old width is kept, as weights that sit on one node say nothing about the true one.
            focus = new Gaussian(
                    found.mean(), CommonOps_DDRM.add(1, found.covariance(), 0.15, focus.covariance(), null));
        }
    }

    /** Whether the weights are still much like the rule's own, so that the nodes suit the posterior. */
    private boolean resolved(double[] weights) {
        double divergence = 0;
        for (int node = 0; node < weights.length; node++) {
            divergence += weights[node] * weights[node] / rule.weights()[node];
        }
        return divergence < 1.5;
    }

    @Override
    public void calibrate(List<Hypothesis> predicted, Step step, double[] y, Report report) {
        double[] shares = Hypothesis.weights(predicted);
        double[][] all = new double[model.columns()][predicted.size() * rule.size()];
        double[] weights = new double[all[0].length];
        for (int k = 0; k < shares.length; k++) {
            Gaussian law = predicted.get(k).law();
            double[][] nodes = nodes(predicted.get(k).regime(), law, new Covariance(law.covariance()));
            for (int c = 0; c < all.length; c++) {
                System.arraycopy(nodes[c], 0, all[c], k * rule.size(), rule.size());
            }
            System.arraycopy(MathArrays.scale(shares[k], rule.weights()), 0, weights, k * rule.size(), rule.size());
        }
        new Calibration().measure(model.emission(), all, weights, step, y, report);
    }
}
