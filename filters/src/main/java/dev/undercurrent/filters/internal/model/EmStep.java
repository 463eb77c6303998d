package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * One round of expectation–maximisation for a model at its current parameters.
 *
 * @param statistics time averages of the complete data, to be smoothed
 * @param maximizer from their values, in order, to the parameters that would make them most likely; NaN for one that
 *     they don't yet settle
 */
public record EmStep(List<Functional> statistics, Function<double[], Map<String, Double>> maximizer) {
    /** A statistic that counts only on the steps that {@code weight} gives more than 0, and is scaled by that. */
    static Functional term(String name, ToDoubleFunction<Step> weight, Functional.Terms terms) {
        return new Functional("learning", name, true, true, (previous, current, step, out) -> {
            double factor = weight.applyAsDouble(step);
            if (factor > 0) {
                terms.evaluate(previous, current, step, out);
                Kernels.affine(out, factor, 0, out);
            } else {
                Arrays.fill(out, 0);
            }
        });
    }

    /** The share of steps that count. */
    static Functional share(String name, ToDoubleFunction<Step> weight) {
        return term(
                name,
                step -> weight.applyAsDouble(step) > 0 ? 1 : 0,
                (previous, current, step, out) -> Arrays.fill(out, 1));
    }

    /** 1 for a step of about one interval. The likelihood of any other has no closed-form maximum. */
    static double regular(Step step) {
        return Math.abs(step.elapsed() - 1) < 0.1 ? 1 : 0;
    }

    static double sd(double sumOfSquares, double share) {
        return Math.max(1e-45, Math.min(Math.sqrt(sumOfSquares / share), 1e45));
    }
}
