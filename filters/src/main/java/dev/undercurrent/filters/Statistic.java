package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.model.Functional;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * An additive statistic of the hidden path, for PaRIS to estimate given all ticks so far. Add one with
 * {@link Rule#with}. It is reported in the group {@code custom}.
 */
public final class Statistic {
    /** One step's share of a statistic. It must depend on its arguments alone, and not keep or change them. */
    @FunctionalInterface
    public interface Term {
        /** The term for a step from the state {@code previous} to {@code current}. */
        double of(double[] previous, double[] current);
    }

    private final Functional functional;

    private Statistic(String name, boolean averaged, boolean pairwise, Term term) {
        functional = new Functional("custom", name, averaged, pairwise, (previous, current, step, out) -> {
            double[] from = new double[current.length];
            double[] to = new double[current.length];
            for (int i = 0; i < out.length; i++) {
                for (int c = 0; c < to.length; c++) {
                    from[c] = previous[c][i];
                    to[c] = current[c][i];
                }
                out[i] = term.of(from, to);
                if (!Double.isFinite(out[i]) && Arrays.stream(to).allMatch(Double::isFinite)) {
                    throw new ArithmeticException(
                            "the statistic " + name + " is " + out[i] + " at " + Arrays.toString(to));
                }
            }
        });
    }

    /** The time average of a function of the state. */
    public static Statistic average(String name, ToDoubleFunction<double[]> term) {
        return new Statistic(name, true, false, (previous, current) -> term.applyAsDouble(current));
    }

    /** The time average of a function of two consecutive states. */
    public static Statistic average(String name, Term term) {
        return new Statistic(name, true, true, term);
    }

    /** The sum over time of a function of the state. */
    public static Statistic sum(String name, ToDoubleFunction<double[]> term) {
        return new Statistic(name, false, false, (previous, current) -> term.applyAsDouble(current));
    }

    /** The sum over time of a function of two consecutive states. */
    public static Statistic sum(String name, Term term) {
        return new Statistic(name, false, true, term);
    }

    Functional functional() {
        return functional;
    }
}
