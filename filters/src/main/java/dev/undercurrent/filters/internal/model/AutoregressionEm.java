package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** EM for mu, phi, sigma and, with leverage, rho: a regression of the state on the last one and on the last shock. */
final class AutoregressionEm {
    private static final double MAX_PHI = 0.9995;
    private static final double MAX_RHO = 0.95;

    private AutoregressionEm() {}

    /** {@code shock} gives the last observation's V, or is null for a model without leverage. */
    static EmStep step(Functional.@Nullable Terms shock, boolean keepPhiPositive) {
        ToDoubleFunction<Step> counts = step -> shock != null && step.previous() == null ? 0 : EmStep.regular(step);
        List<Functional.Terms> variables = new ArrayList<>(List.of(
                (previous, current, step, out) -> Kernels.copy(previous[0], out),
                (previous, current, step, out) -> Kernels.copy(current[0], out)));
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
        return new EmStep(statistics, values -> maximize(values, variables.size(), keepPhiPositive));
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

    private static Map<String, Double> maximize(double[] values, int variables, boolean keepPhiPositive) {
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
        Map<String, Double> parameters = new LinkedHashMap<>();
        // The intercept over 1 − phi has the same limit, but swings wildly as phi nears 1.
        parameters.put("mu", clamp((joint.mean().get(0) + joint.mean().get(1)) / 2, -200, 200));
        parameters.put("phi", clamp(fit.matrix().get(0), keepPhiPositive ? 0 : -MAX_PHI, MAX_PHI));
        parameters.put("sigma", clamp(sigma, 1e-3, 20));
        if (variables > 2) {
            parameters.put("rho", clamp(leverage / sigma, -MAX_RHO, MAX_RHO));
        }
        return parameters;
    }

    private static double clamp(double value, double low, double high) {
        return Math.max(low, Math.min(value, high));
    }
}
