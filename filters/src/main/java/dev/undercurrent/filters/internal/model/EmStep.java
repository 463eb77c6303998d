package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/**
 * One round of expectation–maximisation (EM) for a model at its current parameters.
 *
 * @param parameters the parameters that it learns
 * @param statistics time averages of functions of the hidden path, which a smoother estimates
 * @param maximizer from the statistics' values to those of the parameters that would make them most likely, each in the
 *     order of its list; NaN for a parameter that they don't yet settle, or nothing if they settle none
 */
public record EmStep(List<Parameter> parameters, List<Functional> statistics, UnaryOperator<double[]> maximizer) {
    /** How a model offers its EM step. */
    @FunctionalInterface
    public interface Source {
        /** {@code timed} says that steps may span any time. */
        EmStep step(boolean timed);
    }

    /**
     * A standard deviation to be learned.
     *
     * @param statistic the name under which the average of the squares is stored
     * @param squares the squares of the noise that it scales
     */
    public record Scale(Parameter parameter, String statistic, Functional.Terms squares) {}

    /** Learned standard deviations stay within these bounds, which lie inside those of the settings. */
    private static final double LEAST_SD = 1e-45;

    private static final double GREATEST_SD = 1e45;

    /**
     * Learns standard deviations as root mean squares, over the steps to which {@code weight} gives more than 0.
     * {@code counted} is the name under which the share of those steps is stored.
     */
    public static EmStep ofScales(String counted, ToDoubleFunction<Step> weight, Scale... scales) {
        List<Functional> statistics = new ArrayList<>(List.of(share(counted, weight)));
        Arrays.stream(scales).forEach(scale -> statistics.add(term(scale.statistic, weight, scale.squares)));
        return new EmStep(Arrays.stream(scales).map(Scale::parameter).toList(), statistics, averages -> {
            double share = averages[0];
            return Arrays.stream(averages)
                    .skip(1)
                    .map(square -> Math.max(LEAST_SD, Math.min(Math.sqrt(square / share), GREATEST_SD)))
                    .toArray();
        });
    }

    /** This step and another, which learns other parameters from statistics of its own. */
    public EmStep and(EmStep other) {
        int own = statistics.size();
        return new EmStep(
                Stream.concat(parameters.stream(), other.parameters.stream()).toList(),
                Stream.concat(statistics.stream(), other.statistics.stream()).toList(),
                averages -> MathArrays.concatenate(
                        maximizer.apply(Arrays.copyOf(averages, own)),
                        other.maximizer.apply(Arrays.copyOfRange(averages, own, averages.length))));
    }

    /** A statistic that counts only on the steps to which {@code weight} gives more than 0, and is scaled by that. */
    public static Functional term(String name, ToDoubleFunction<Step> weight, Functional.Terms terms) {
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
    public static Functional share(String name, ToDoubleFunction<Step> weight) {
        return term(
                name,
                step -> weight.applyAsDouble(step) > 0 ? 1 : 0,
                (previous, current, step, out) -> Arrays.fill(out, 1));
    }

    /** 1 for a step that spans some time. Over a gap of zero the state stays where it is, which says nothing of its dynamics. */
    public static double spansTime(Step step) {
        return step.elapsed() > 0 ? 1 : 0;
    }
}
