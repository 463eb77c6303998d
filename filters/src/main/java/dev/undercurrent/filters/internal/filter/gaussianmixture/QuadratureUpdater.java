package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Calibration;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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

    private double[][] nodes(int regime, RootGaussian distribution) {
        double[][] nodes = new double[model.columns()][rule.size()];
        Arrays.fill(nodes[nodes.length - 1], regime);
        rule.place(distribution.mean(), Covariance.ofRoot(distribution.root()), nodes);
        return nodes;
    }

    @Override
    public List<Hypothesis> predict(List<Hypothesis> belief, Step step) {
        Optional<Function<Step, SwitchingTransition>> switching = model.find(Linear.SWITCHING_DYNAMICS);
        if (switching.isPresent()) {
            return Hypothesis.branches(belief, switching.get().apply(step));
        }
        GaussianTransition transition =
                model.find(Linear.NORMAL_DYNAMICS).orElseThrow().apply(step);
        // Dynamics that are not linear in general may be so at one step, as a prior is, and that needs no quadrature.
        if (transition instanceof LinearTransition linear) {
            return Hypothesis.branches(belief, SwitchingTransition.single(linear.map()));
        }
        RootGaussian from = belief.get(0).distribution();
        double[][] means = new double[from.size()][rule.size()];
        transition.condition(nodes(0, from), means);
        return List.of(new Hypothesis(0, 0, transition.around(means, rule.weights())));
    }

    /** Works in the prediction's own standard coordinates z, so that a singular covariance needs no inverse. */
    @Override
    public Hypothesis update(Hypothesis predicted, Step step) {
        double[] y = step.observed();
        RootGaussian prior = predicted.distribution();
        int size = prior.size();
        LinearMap fromStandard = LinearMap.noiseless(prior.root(), prior.mean());
        Gaussian focus = new Gaussian(new DMatrixRMaj(size, 1), CommonOps_DDRM.identity(size));
        double[][] standard = new double[size][rule.size()];
        double[][] states = new double[model.columns()][rule.size()];
        Arrays.fill(states[states.length - 1], predicted.regime());
        double[] weights = new double[rule.size()];
        for (int refinement = 0; ; refinement++) {
            Covariance width = new Covariance(focus.covariance());
            rule.place(focus.mean(), width, standard);
            fromStandard.means(standard, states);
            model.emission(step).logLikelihood(states, y, weights);
            Kernels.addScaled(logWeights, 1, weights);
            Kernels.addScaled(energies, 1, weights);
            Arrays.stream(standard).forEach(z -> Kernels.addSquares(z, -0.5, weights));
            double logDensity = Elementary.normalize(weights, weights) - width.logPeak() - size * Normal.LOG_SQRT_2_PI;
            Gaussian found = Gaussian.of(standard, size, weights);
            if (refinement == MAX_REFINEMENTS || !Double.isFinite(logDensity) || resolved(weights)) {
                return new Hypothesis(
                        predicted.regime(),
                        predicted.logWeight() + logDensity,
                        RootGaussian.of(found).through(fromStandard));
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
    public void calibrate(List<Hypothesis> predicted, Step step, Report report) {
        double[] shares = Hypothesis.weights(predicted);
        double[][] all = new double[model.columns()][predicted.size() * rule.size()];
        double[] weights = new double[all[0].length];
        for (int k = 0; k < shares.length; k++) {
            double[][] nodes = nodes(predicted.get(k).regime(), predicted.get(k).distribution());
            for (int c = 0; c < all.length; c++) {
                System.arraycopy(nodes[c], 0, all[c], k * rule.size(), rule.size());
            }
            System.arraycopy(MathArrays.scale(shares[k], rule.weights()), 0, weights, k * rule.size(), rule.size());
        }
        Calibration.measure(model, step, all, weights, report);
    }

    @Override
    public void forecast(List<Hypothesis> belief, Step step, List<Report> reports) {
        Forecasts.fromNormals(model, belief, step, reports);
    }
}
