package dev.undercurrent.engine.internal.store;

/** Whether the engine writes its series to the store. */
public enum Durability {
    /** Every tick is stored, so a series can leave the heap and outlive its task. It suits a stream. */
    JOURNALED,
    /** A series is stored only when the cache has no room for it, and windows never are. No silence or expiry is found, as those go by stored times. It suits a file. */
    WHEN_FULL
}
