package dev.undercurrent.engine.internal.stage;

/** One part of the way of an {@link Input}. A stage is given the next one, and passes inputs on to that when they are ready. */
@FunctionalInterface
public interface Stage<S> {
    void accept(Input<S> input);

    /** Lets go of what this stage and those after it keep on the heap. */
    default void close() {}
}
