package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.io.settings.Values;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The least and the greatest that a value can be. Either may be infinite. */
public record Bounds(double low, double high) {
    public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    public static final Bounds NOT_NEGATIVE = new Bounds(0, Double.POSITIVE_INFINITY);

    /** What {@link #parse} takes, in words that continue "it must". */
    public static final String RULE = "list a lower and a higher number, such as [0, 100], either of which may be null";

    /** The bounds in a list of two, in which null stands for no bound. */
    public static Optional<Bounds> parse(Object value) {
        if (!(value instanceof List<?> ends) || ends.size() != 2) {
            return Optional.empty();
        }
        Bounds bounds = new Bounds(end(ends.get(0), NONE.low), end(ends.get(1), NONE.high));
        return bounds.low < bounds.high ? Optional.of(bounds) : Optional.empty();
    }

    private static double end(@Nullable Object value, double open) {
        return value == null ? open : Values.toNumber(value).orElse(Double.NaN);
    }

    /** The nearest value within them. */
    public double confine(double value) {
        return value < low ? low : value > high ? high : value;
    }

    public Marginal confine(Marginal marginal) {
        return marginal.lower() >= low && marginal.upper() <= high
                ? marginal
                : new Marginal(
                        confine(marginal.mean()),
                        marginal.sd(),
                        confine(marginal.lower()),
                        confine(marginal.upper()),
                        marginal.mcError());
    }

    /** The bounds of a sum of that many values. */
    public Bounds times(int count) {
        return new Bounds(low * count, high * count);
    }
}
