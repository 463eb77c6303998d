package dev.undercurrent.filters.internal.model;

import java.util.List;
import java.util.Optional;

/**
 * A state-space model: a prior for the first state, a transition from each state to the next, and an emission of an
 * observation from each state. Each of the three is asked for at every step, and may depend on anything in that step.
 *
 * <p>All three work on columns: one {@code double[]} for each component of the state, with an element for each
 * particle. A model is immutable, and is shared between series and threads. What it returns for a step may keep that
 * step, and so may be used only until the series takes its next one.
 *
 * <p>Whatever else a model can do, its constructor adds to {@link #capabilities}.
 */
public abstract class Model {
    protected final Capabilities capabilities = new Capabilities();

    private final StateLayout layout;
    private final int observationSize;

    protected Model(StateLayout layout, int observationSize) {
        this.layout = layout;
        this.observationSize = observationSize;
    }

    /** The distribution of the first state, as a transition that ignores where it comes from. */
    public abstract Transition prior(Step step);

    /** The distribution of this step's state, given the one before. */
    public abstract Transition transition(Step step);

    /** The distribution of this step's observation, given its state. */
    public abstract Emission emission(Step step);

    /** The prior at a series' first step, and the transition at every other. */
    public final Transition transitionInto(Step step) {
        return step.first() ? prior(step) : transition(step);
    }

    /** What the model offers for a capability, if it has it. */
    public final <T> Optional<T> find(Capability<T> capability) {
        return capabilities.find(capability);
    }

    public final boolean has(Capability<?> capability) {
        return find(capability).isPresent();
    }

    /** Why the model lacks a capability, as a clause for a message; empty if it has it. */
    public final Optional<String> whyNot(Capability<?> capability) {
        return capabilities.whyNot(capability);
    }

    /** The names of the state's components, which are its first columns. */
    public final List<String> components() {
        return layout.components();
    }

    /** How many regimes the model switches between, or 0. The regime is the last column. */
    public final int regimes() {
        return layout.regimes();
    }

    public final int columns() {
        return layout.columns();
    }

    /** The number of values in an observation. */
    public final int observationSize() {
        return observationSize;
    }

    /** The number of outside inputs that each tick must carry. */
    public final int inputSize() {
        return find(Capability.INPUTS).map(Inputs::size).orElse(0);
    }

    /** How many of the components, from the first, are not functions of the others. */
    public final int freeComponents() {
        return find(Capability.DERIVED_COMPONENTS)
                .map(DerivedComponents::free)
                .orElse(components().size());
    }

    /** What one of the observed values is confined to, if anything. */
    public final Optional<Support> support(int value) {
        Optional<List<Support>> all = find(Capability.SUPPORT);
        return all.isPresent() ? Optional.of(all.get().get(value)) : Optional.empty();
    }

    /** Whether any observed value is a whole number. */
    public final boolean observesCounts() {
        Optional<List<Support>> all = find(Capability.SUPPORT);
        return all.isPresent() && all.get().stream().anyMatch(Support::discrete);
    }
}
