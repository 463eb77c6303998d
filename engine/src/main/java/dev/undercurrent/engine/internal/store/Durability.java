package dev.undercurrent.engine.internal.store;

/** Whether the engine writes its series to the store. */
public enum Durability {
    /** Every tick is stored, so a series can leave the heap and outlive its task. It suits a stream. */
    JOURNALED,
    /** Nothing is stored, and every series stays on the heap. No silence or expiry is found, as those go by stored times. It suits a file. */
    HEAP_ONLY
}
