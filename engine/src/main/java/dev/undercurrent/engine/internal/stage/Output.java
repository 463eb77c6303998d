package dev.undercurrent.engine.internal.stage;

/** The driver's end of the engine, which carries the results away. */
@FunctionalInterface
public interface Output<S> {
    void emit(Outcome<S> outcome);

    /** Whether events or incidents are published apart from their estimates. A silence has no estimate, so only then is it looked for. */
    default boolean publishesEvents() {
        return false;
    }
}
