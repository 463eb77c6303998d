package dev.undercurrent.filters.internal.model;

/** Sizes that nothing may exceed. */
public final class Limits {
    /** Components in a state or an observation. */
    public static final int MAX_DIMENSION = 64;

    /** Bytes of state in one series. */
    public static final long MAX_STATE_BYTES = 128L << 20;

    /** Points in a grid, over all regimes. */
    public static final int MAX_GRID_NODES = 2500;

    private Limits() {}
}
