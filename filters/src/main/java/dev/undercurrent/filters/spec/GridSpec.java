package dev.undercurrent.filters.spec;

/** A Markov chain on the nodes of a quadrature rule. */
public final class GridSpec extends FilterSpec<GridSpec> {
    GridSpec() {}

    /** The layouts of a grid. */
    public enum Layout {
        /** Every combination of nodes. */
        TENSOR,
        /** A sparse grid, which suits only states with little memory. */
        SMOLYAK
    }

    /** The number of nodes in each dimension. */
    public GridSpec nodes(int value) {
        return with("nodes", value);
    }

    /** How the dimensions are combined. */
    public GridSpec layout(Layout value) {
        return with("layout", value);
    }
}
