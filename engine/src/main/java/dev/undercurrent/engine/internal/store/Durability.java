package dev.undercurrent.engine.internal.store;

/** When the engine writes its series to the store. The results are the same either way. */
public enum Durability {
    /** Every tick is journaled, which keeps frequent commits cheap and lets series leave the heap. It suits a stream. */
    JOURNALED,
    /** Series stay on the heap, and are written whole only when the driver flushes its {@link WriteBuffer}. It suits a file. */
    ON_FLUSH
}
