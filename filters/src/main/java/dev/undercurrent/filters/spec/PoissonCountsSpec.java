package dev.undercurrent.filters.spec;

/** Counts with a mean-reverting log-rate. */
public final class PoissonCountsSpec extends ModelSpec<PoissonCountsSpec> {
    PoissonCountsSpec() {}

    /** The state's long-run mean. */
    public PoissonCountsSpec mu(double value) {
        return with("mu", value);
    }

    /** The share of the state's distance from its mean that one step keeps. */
    public PoissonCountsSpec phi(double value) {
        return with("phi", value);
    }

    /** The standard deviation of the state's noise in one step. */
    public PoissonCountsSpec sigma(double value) {
        return with("sigma", value);
    }
}
