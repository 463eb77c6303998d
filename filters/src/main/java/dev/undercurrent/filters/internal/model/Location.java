package dev.undercurrent.filters.internal.model;

import java.util.List;

/** How a model's observations are centred on its state. */
public interface Location {
    /** The centre of a step's observation, predicted from its {@link Step#estimate}. */
    double[] expected(Step step);

    /** The components that move with one of the observed values, degree for degree. */
    List<Integer> componentsOf(int value);
}
