package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/** A step's prediction of the state as a sum of normal distributions, fitted to the particles. Normal noise is added as it is, and not drawn. */
final class NormalPrediction {
    /** One normal distribution stands for a prediction whose skewness and excess kurtosis lie within these bounds. */
    private static final double MAX_SKEWNESS = 1;

    private static final double MIN_KURTOSIS = -0.8;
    private static final double MAX_KURTOSIS = 3;

    private NormalPrediction() {}

    /** {@code parents} are draws from the old cloud by its weights. */
    static List<Hypothesis> of(Move move, int[] parents, Rng random, Scratch scratch) {
        Model model = move.model();
        double[] weights = move.from().weights();
        Optional<Function<Step, SwitchingTransition>> linear = model.find(Linear.SWITCHING_DYNAMICS);
        if (linear.isPresent()) {
            return Hypothesis.mergedByRegime(Hypothesis.branches(
                    fitted(model, move.from().states(), weights), linear.get().apply(move.step())));
        }
        Optional<Function<Step, GaussianTransition>> normal = model.find(Linear.NORMAL_DYNAMICS);
        if (normal.isPresent()) {
            GaussianTransition transition = normal.get().apply(move.step());
            RootGaussian whole = transition.around(move.conditionals(), weights);
            return transition.noise().singular() || suits(whole, move.conditionals(), weights)
                    ? List.of(new Hypothesis(0, 0, whole))
                    : aroundEach(transition, move.conditionals(), parents);
        }
        double[][] children = scratch.columns(model.columns());
        move.transition().draw(scratch.gathered(move.conditionals(), parents), random, children);
        double[] equal = scratch.column();
        Arrays.fill(equal, 1.0 / equal.length);
        return fitted(model, children, equal);
    }

    /** Whether the prediction has roughly a normal shape. Nonlinear dynamics can split it into modes, with nothing between them. */
    private static boolean suits(RootGaussian whole, double[][] conditionals, double[] weights) {
        for (int c = 0; c < whole.size(); c++) {
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int i = 0; i < weights.length; i++) {
                double z = (conditionals[c][i] - whole.mean().get(c)) / whole.sd(c);
                second += weights[i] * z * z;
                third += weights[i] * z * z * z;
                fourth += weights[i] * z * z * z * z;
            }
            // Normal noise adds nothing to the third and fourth cumulants.
            double kurtosis = fourth - 3 * second * second;
            if (Math.abs(third) > MAX_SKEWNESS || kurtosis < MIN_KURTOSIS || kurtosis > MAX_KURTOSIS) {
                return false;
            }
        }
        return true;
    }

    /** The transition's own normal distribution from each parent. */
    private static List<Hypothesis> aroundEach(GaussianTransition transition, double[][] conditionals, int[] parents) {
        DMatrixRMaj root = transition.noise().root();
        return Arrays.stream(parents)
                .mapToObj(parent -> Matrices.column(Kernels.row(conditionals, parent)))
                .map(mean -> new Hypothesis(0, 0, new RootGaussian(mean, root)))
                .toList();
    }

    /** One normal distribution for each regime that any state is in. */
    private static List<Hypothesis> fitted(Model model, double[][] states, double[] weights) {
        List<Hypothesis> members = new ArrayList<>();
        double[] own = new double[weights.length];
        for (int regime = 0; regime < Math.max(1, model.regimes()); regime++) {
            for (int i = 0; i < own.length; i++) {
                own[i] = model.regimes() == 0 || states[states.length - 1][i] == regime ? weights[i] : 0;
            }
            double total = Sums.sum(own);
            if (total > 0) {
                Kernels.affine(own, 1 / total, 0, own);
                members.add(new Hypothesis(
                        regime,
                        Elementary.log(total),
                        RootGaussian.of(Gaussian.of(states, model.freeComponents(), own))));
            }
        }
        return members;
    }
}
