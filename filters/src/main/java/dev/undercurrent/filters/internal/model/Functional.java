package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Kernels;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An additive statistic of the hidden path, reported as {@code statistics.<group>.<name>}.
 *
 * @param averaged whether the terms are averaged over time, rather than summed
 * @param pairwise whether a term needs the previous state too; the first step then has none
 */
public record Functional(String group, String name, boolean averaged, boolean pairwise, Terms terms) {
    /** One step's term, for columns of states. */
    @FunctionalInterface
    public interface Terms {
        /** Sets {@code out} for each row. {@code previous} means nothing unless the statistic is pairwise. */
        void evaluate(double[][] previous, double[][] current, Step step, double[] out);
    }

    /** The time averages of xₜ, xₜ² and xₜ₋₁xₜ, for each component in turn. */
    public static List<Functional> moments(List<String> components) {
        return IntStream.range(0, components.size())
                .boxed()
                .flatMap(c -> moments(components.get(c), c).stream())
                .toList();
    }

    private static List<Functional> moments(String component, int c) {
        Terms value = (previous, x, step, out) -> Kernels.copy(x[c], out);
        Terms square = (previous, x, step, out) -> Kernels.multiply(x[c], x[c], out);
        Terms lagProduct = (previous, x, step, out) -> Kernels.multiply(previous[c], x[c], out);
        return List.of(
                new Functional(component, "average", true, false, value),
                new Functional(component, "square", true, false, square),
                new Functional(component, "lagProduct", true, true, lagProduct));
    }

    public String path() {
        return group + "." + name;
    }
}
