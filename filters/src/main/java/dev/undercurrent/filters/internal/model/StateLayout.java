package dev.undercurrent.filters.internal.model;

import java.util.List;

/**
 * What the columns of a model's states hold: the components, then any that the model keeps for itself, and last the
 * regime, if it has regimes.
 */
public record StateLayout(List<String> components, int regimes, int columns) {
    public static StateLayout of(String... components) {
        return of(List.of(components));
    }

    public static StateLayout of(List<String> components) {
        return new StateLayout(List.copyOf(components), 0, components.size());
    }

    /** This layout with one more column, which holds a regime from 0 to {@code count} − 1. */
    public StateLayout withRegimes(int count) {
        return new StateLayout(components, count, columns + 1);
    }
}
