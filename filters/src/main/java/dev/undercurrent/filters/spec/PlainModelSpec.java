package dev.undercurrent.filters.spec;

/** A model with no methods of its own: the parameters of your own class are set by {@link #with}. */
public final class PlainModelSpec extends ModelSpec<PlainModelSpec> {
    PlainModelSpec() {}
}
