package dev.undercurrent.filters.spec;

import java.util.Map;

/** An exact filter for a switching approximation of a stationary model. */
public final class CgomsmSpec extends FilterSpec<CgomsmSpec> {
    CgomsmSpec() {}

    /** The number of regimes. */
    public CgomsmSpec regimes(int value) {
        return with("regimes", value);
    }

    /** The number of simulated steps that it learns from. */
    public CgomsmSpec samples(int value) {
        return with("samples", value);
    }

    /** The rounds of EM. */
    public CgomsmSpec iterations(int value) {
        return with("iterations", value);
    }

    /** Saved parameters, so that nothing is learned at start-up. */
    public CgomsmSpec parameters(Map<String, ?> saved) {
        return with("parameters", saved);
    }
}
