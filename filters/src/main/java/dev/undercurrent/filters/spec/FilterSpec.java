package dev.undercurrent.filters.spec;

import java.util.Map;
import java.util.function.Function;

/**
 * A filter, from {@link Filters}.
 *
 * @param <S> the description's own type
 */
public abstract class FilterSpec<S extends FilterSpec<S>> extends Spec<S> {
    FilterSpec(Map<String, Object> settings, Function<Map<String, Object>, S> constructor) {
        super(settings, constructor);
    }
}
