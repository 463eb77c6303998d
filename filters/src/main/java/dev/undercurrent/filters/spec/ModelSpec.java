package dev.undercurrent.filters.spec;

/**
 * A model, from {@link Models}. A parameter with no default may be left out only for a fit, or for a rule that learns.
 *
 * @param <S> the description's own type
 */
public abstract class ModelSpec<S extends ModelSpec<S>> extends Spec<S> {
    ModelSpec() {}
}
