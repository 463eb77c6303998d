package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.internal.model.Functional;
import java.util.List;
import java.util.function.Supplier;

/**
 * A filter with its settings, shared by all series of a rule.
 *
 * @param family the same for methods that can read each other's state
 * @param bytes roughly the memory of one filter
 * @param lag how many steps back its smoothed state lies, or 0
 * @param regimes how many regime probabilities it reports
 * @param statistics the additive statistics that it reports
 * @param notes cautions for the user
 */
public record Method(
        String family,
        Supplier<Filter> factory,
        long bytes,
        int lag,
        int regimes,
        List<Functional> statistics,
        List<String> notes) {}
