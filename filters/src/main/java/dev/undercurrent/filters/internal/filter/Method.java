package dev.undercurrent.filters.internal.filter;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A filter with its settings, shared by all series of a rule.
 *
 * @param family the same for methods that can read each other's state
 * @param bytes roughly the memory of one filter
 * @param lag how many steps back its smoothed state lies, or 0
 * @param regimes how many regime probabilities it reports
 * @param fields the paths of the further numbers that it reports, such as {@code parameters.phi}
 * @param notes cautions for the user
 */
public record Method(
        String family,
        Supplier<Filter> factory,
        long bytes,
        int lag,
        int regimes,
        List<String> fields,
        List<String> notes) {
    public Method(String family, Supplier<Filter> factory, long bytes) {
        this(family, factory, bytes, 0, 0, List.of(), List.of());
    }

    public Method smoothing(int steps) {
        return new Method(family, factory, bytes, steps, regimes, fields, notes);
    }

    public Method switching(int count) {
        return new Method(family, factory, bytes, lag, count, fields, notes);
    }

    public Method learning(List<String> parameters) {
        return reporting(parameters.stream().map(key -> "parameters." + key).toList());
    }

    public Method reporting(List<String> more) {
        return new Method(
                family,
                factory,
                bytes,
                lag,
                regimes,
                Stream.concat(fields.stream(), more.stream()).toList(),
                notes);
    }

    public Method noting(List<String> cautions) {
        return new Method(family, factory, bytes, lag, regimes, fields, cautions);
    }

    public Method startingWith(Supplier<Filter> other) {
        return new Method(family, other, bytes, lag, regimes, fields, notes);
    }
}
