package dev.undercurrent.filters.spec;

/** One normal distribution for each regime, updated by quadrature. */
public final class GaussHermiteSpec extends FilterSpec<GaussHermiteSpec> {
    GaussHermiteSpec() {}

    /** The number of nodes in each dimension. */
    public GaussHermiteSpec nodes(int value) {
        return with("nodes", value);
    }
}
