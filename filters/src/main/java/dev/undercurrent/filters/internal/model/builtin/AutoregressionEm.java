package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.EmStep;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** EM for mu, phi, sigma and, with leverage, rho: a regression of the state on the last one and on the last shock. */
final class AutoregressionEm {
    private static final double MAX_PHI = 0.9995;
    private static final double MAX_RHO = 0.95;

    private AutoregressionEm() {}

    /** {@code shock} gives the last observation's V, or is null for a model without leverage. */
    static EmStep step(Autoregression model, Functional.@Nullable Terms shock, boolean keepPhiPositive) {
        ToDoubleFunction<Step> counts = step -> shock != null && step.previous() == null ? 0 : EmStep.spansTime(step);
        List<Functional.Terms> variables = new ArrayList<>(List.of(
                (previous, current, step, out) -> Kernels.copy(previous[0], out),
                (previous, current, step, out) -> afterOneInterval(model, previous, current, step, out)));
        if (shock != null) {
            variables.add(shock);
        }
        List<Functional> statistics = new ArrayList<>(List.of(EmStep.share("steps", counts)));
        for (int a = 0; a < variables.size(); a++) {
            statistics.add(EmStep.term("mean " + a, counts, variables.get(a)));
            for (int b = 0; b <= a; b++) {
                statistics.add(
                        EmStep.term("product " + a + " " + b, counts, product(variables.get(a), variables.get(b))));
            }
        }
        List<Parameter> learned =
                List.of(Autoregression.MU, Autoregression.PHI, Autoregression.SIGMA, StochasticVolatility.RHO);
        return new EmStep(
                shock == null ? learned.subList(0, 3) : learned,
                statistics,
                values -> maximize(values, variables.size(), keepPhiPositive));
    }

    /**
     * The state that the step's own noise would have led to in exactly one interval. The likelihood of other gaps has no closed-form
     * maximum, but at the true parameters these states follow the one-interval regression, so EM settles at the same place.
     */
    private static void afterOneInterval(
            Autoregression model, double[][] previous, double[][] current, Step step, double[] out) {
        if (step.elapsed() == 1) {
            Kernels.copy(current[0], out);
            return;
        }
        GaussianTransition taken = model.transition(step);
        GaussianTransition whole = model.transition(step.copy().at(step.key(), step.number(), step.phase(), 1));
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] means = scratch.columns(1);
            taken.condition(previous, means);
            Kernels.subtract(current[0], means[0], out);
            whole.condition(previous, means);
            double sd = taken.noise().sd(0);
            Kernels.mix(1, means[0], sd > 0 ? whole.noise().sd(0) / sd : 0, out, out);
        }
    }

    private static Functional.Terms product(Functional.Terms first, Functional.Terms second) {
        return (previous, current, step, out) -> {
            try (Scratch scratch = Scratch.open(out.length)) {
                double[] other = scratch.column();
                first.evaluate(previous, current, step, out);
                second.evaluate(previous, current, step, other);
                Kernels.multiply(other, out, out);
            }
        };
    }

    /** {@code values} holds the share of steps that count, and then each variable's mean and its products with those before. */
    private static double[] maximize(double[] values, int variables, boolean keepPhiPositive) {
        if (!(values[0] > 0)) {
            return new double[0];
        }
        Gaussian joint = Gaussian.zero(variables);
        int next = 1;
        for (int a = 0; a < variables; a++) {
            joint.mean().set(a, values[next++] / values[0]);
            for (int b = 0; b <= a; b++) {
                double covariance = values[next++] / values[0]
                        - joint.mean().get(a) * joint.mean().get(b);
                joint.covariance().set(a, b, covariance);
                joint.covariance().set(b, a, covariance);
            }
        }
        LinearMap fit = LinearMap.regression(joint, new int[] {1}, variables == 2 ? new int[] {0} : new int[] {0, 2});
        double leverage = variables == 2 ? 0 : fit.matrix().get(1);
        double sigma = Math.sqrt(fit.noise().matrix().get(0) + leverage * leverage);
        // The regression's intercept over 1 − phi has the same limit as this mean, but swings wildly as phi nears 1.
        double mu = clamp((joint.mean().get(0) + joint.mean().get(1)) / 2, -200, 200);
        double phi = clamp(fit.matrix().get(0), keepPhiPositive ? 0 : -MAX_PHI, MAX_PHI);
        double[] withoutLeverage = {mu, phi, clamp(sigma, 1e-3, 20)};
        return variables == 2
                ? withoutLeverage
                : MathArrays.concatenate(withoutLeverage, new double[] {clamp(leverage / sigma, -MAX_RHO, MAX_RHO)});
    }

    private static double clamp(double value, double low, double high) {
        return Math.max(low, Math.min(value, high));
    }
}
