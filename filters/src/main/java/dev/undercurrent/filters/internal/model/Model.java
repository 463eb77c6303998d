package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;
import java.util.List;
import java.util.Optional;

/**
 * A state-space model: a prior, a transition and an emission. All work on columns, one {@code double[]} for each
 * component with an element for each particle. A model is immutable and shared between series and threads.
 */
public interface Model {
    /** The names of the state's components. */
    List<String> components();

    /** The law of the first state, as a transition that ignores where it comes from. */
    Transition prior(Step step);

    /** The law of the next state, given the last. */
    Transition transition(Step step);

    Emission emission();

    /** The law that this step's state comes from. */
    default Transition arrival(Step step) {
        return step.first() ? prior(step) : transition(step);
    }

    /** How many regimes the model switches between, or 0. The regime is the last column, after the components. */
    default int regimes() {
        return 0;
    }

    default int columns() {
        return components().size() + (regimes() > 0 ? 1 : 0);
    }

    /** Whether the prior is centred on the first observation, so that nothing is known before there is one. */
    default boolean waitsForObservation() {
        return false;
    }

    /** Why transitions cannot span a fractional number of steps, if they cannot. */
    default Optional<String> whyNoGaps() {
        return Optional.of("it is defined for whole steps only");
    }

    /** The law that the state settles into, or one close enough to burn in from; empty if it never settles. */
    default Optional<Transition> stationaryLaw() {
        return Optional.empty();
    }

    /** A way to move particles with the observation in view. */
    default Optional<Guide> guide() {
        return Optional.empty();
    }

    /** Additive statistics beyond those that every component has. */
    default List<Functional> statistics() {
        return List.of();
    }

    /** The number of outside inputs that each tick must carry. */
    default int inputSize() {
        return 0;
    }

    /** Inputs such as the model expects, for a simulation. */
    default double[] drawInputs(Rng random) {
        return new double[0];
    }

    /** The one filter that can run the model, if others cannot. */
    default Optional<String> onlyFilter() {
        return Optional.empty();
    }

    /** How to learn the parameters online. {@code timed} says that steps may span any time. */
    default Optional<EmStep> learning(boolean timed) {
        return Optional.empty();
    }

    /** How many of the components, from the first, are not functions of the others. */
    default int freeComponents() {
        return components().size();
    }

    /** Fills in the components that are. */
    default void derive(double[][] states) {}
}
