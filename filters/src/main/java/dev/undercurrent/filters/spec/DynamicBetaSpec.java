package dev.undercurrent.filters.spec;

/** A proportion with mean-reverting log-odds. */
public final class DynamicBetaSpec extends ModelSpec<DynamicBetaSpec> {
    DynamicBetaSpec() {}

    /** The state's long-run mean. */
    public DynamicBetaSpec mu(double value) {
        return with("mu", value);
    }

    /** The share of the state's distance from its mean that one step keeps. */
    public DynamicBetaSpec phi(double value) {
        return with("phi", value);
    }

    /** The standard deviation of the state's noise in one step. */
    public DynamicBetaSpec sigma(double value) {
        return with("sigma", value);
    }

    /** The dispersion of a proportion about its mean. */
    public DynamicBetaSpec c(double value) {
        return with("c", value);
    }
}
