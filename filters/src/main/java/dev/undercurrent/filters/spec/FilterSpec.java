package dev.undercurrent.filters.spec;

/**
 * A filter, from {@link Filters}.
 *
 * @param <S> the description's own type
 */
public abstract class FilterSpec<S extends FilterSpec<S>> extends Spec<S> {
    FilterSpec() {}
}
