package dev.undercurrent.filters.spec;

/** Returns with two hidden states, which depend on the last return. */
public final class PairwiseReturnsSpec extends ModelSpec<PairwiseReturnsSpec> {
    PairwiseReturnsSpec() {}

    /** The mean return in each state. */
    public PairwiseReturnsSpec mu(double... values) {
        return with("mu", values);
    }

    /** Its standard deviation in each. */
    public PairwiseReturnsSpec sigma(double... values) {
        return with("sigma", values);
    }

    /** From each state, the log-odds of going to the first. */
    public PairwiseReturnsSpec a(double... values) {
        return with("a", values);
    }

    /** What the last standard score adds to them. */
    public PairwiseReturnsSpec b(double... values) {
        return with("b", values);
    }

    /** For each pair of states, the correlation of successive standard scores. */
    public PairwiseReturnsSpec rho(double[]... rows) {
        return with("rho", rows);
    }
}
