package dev.undercurrent.filters.internal.filter;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Makes the filter of each of a rule's series, and says what that filter reports and costs.
 *
 * @param family the same for filters that can read each other's state
 * @param bytes roughly the memory of one filter
 * @param lag how many steps back its smoothed state lies, or 0
 * @param regimes how many regime probabilities it reports
 * @param fields the paths of the further numbers that it reports, such as {@code parameters.phi}
 * @param notes cautions for the user
 * @param whyNoSums why it cannot give a cumulative forecast, if it cannot
 */
public record FilterFactory(
        String family,
        Supplier<Filter> supplier,
        long bytes,
        int lag,
        int regimes,
        List<String> fields,
        List<String> notes,
        Optional<String> whyNoSums) {
    public FilterFactory(String family, Supplier<Filter> supplier, long bytes) {
        this(family, supplier, bytes, 0, 0, List.of(), List.of(), Optional.empty());
    }

    /** A filter that has taken no step. */
    public Filter create() {
        return supplier.get();
    }

    public FilterFactory smoothing(int steps) {
        return new FilterFactory(family, supplier, bytes, steps, regimes, fields, notes, whyNoSums);
    }

    public FilterFactory switching(int count) {
        return new FilterFactory(family, supplier, bytes, lag, count, fields, notes, whyNoSums);
    }

    /** This factory, for a filter that reports these parameters. */
    public FilterFactory learning(List<String> parameters) {
        return reporting(parameters.stream().map(key -> "parameters." + key).toList());
    }

    public FilterFactory reporting(List<String> more) {
        List<String> all = Stream.concat(fields.stream(), more.stream()).toList();
        return new FilterFactory(family, supplier, bytes, lag, regimes, all, notes, whyNoSums);
    }

    public FilterFactory noting(List<String> cautions) {
        return new FilterFactory(family, supplier, bytes, lag, regimes, fields, cautions, whyNoSums);
    }

    public FilterFactory withoutSums(String why) {
        return new FilterFactory(family, supplier, bytes, lag, regimes, fields, notes, Optional.of(why));
    }
}
