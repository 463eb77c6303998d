package dev.undercurrent.filters.internal.model;

import java.util.function.Consumer;

/**
 * Components of a state that are functions of the others.
 *
 * @param free how many components, from the first, are not
 * @param filler fills in the other columns from those
 */
public record DerivedComponents(int free, Consumer<double[][]> filler) {}
