package dev.undercurrent.engine.internal.stage;

/** A link in a chain that handles {@link Input}s. It is given the next link, and passes inputs on to that when they are ready. */
@FunctionalInterface
public interface Stage<S> {
    void accept(Input<S> input);

    /** Cancels the timers of this stage and of those after it, and lets go of what they keep on the heap. */
    default void close() {}
}
