package dev.undercurrent.filters.internal.model;

import java.util.function.DoublePredicate;

/**
 * The values that a model can observe.
 *
 * @param discrete whether they are whole numbers
 * @param refusal the end of a sentence that starts with any other value
 */
public record Support(DoublePredicate contains, boolean discrete, String refusal) {}
