package dev.undercurrent.filters.spec;

import java.util.Map;

/** One normal distribution for each regime, updated by quadrature. */
public final class GaussHermiteSpec extends FilterSpec<GaussHermiteSpec> {
    GaussHermiteSpec(Map<String, Object> settings) {
        super(settings, GaussHermiteSpec::new);
    }

    /** The number of nodes in each dimension. */
    public GaussHermiteSpec nodes(int value) {
        return with("nodes", value);
    }
}
