package dev.undercurrent.filters.spec;

/** An autoregression seen through cos(amplitude·tanh(weight·x + bias)) and noise. */
public final class NonInjectiveSpec extends ModelSpec<NonInjectiveSpec> {
    NonInjectiveSpec() {}

    /** The state's long-run mean. */
    public NonInjectiveSpec mu(double value) {
        return with("mu", value);
    }

    /** The share of the state's distance from its mean that one step keeps. */
    public NonInjectiveSpec phi(double value) {
        return with("phi", value);
    }

    /** The standard deviation of the state's noise in one step. */
    public NonInjectiveSpec sigma(double value) {
        return with("sigma", value);
    }

    /** The factor on the state. */
    public NonInjectiveSpec weight(double value) {
        return with("weight", value);
    }

    /** The offset that is added to it. */
    public NonInjectiveSpec bias(double value) {
        return with("bias", value);
    }

    /** The factor within the cosine. */
    public NonInjectiveSpec amplitude(double value) {
        return with("amplitude", value);
    }

    /** The standard deviation of the observation noise. */
    public NonInjectiveSpec noiseSd(double value) {
        return with("noiseSd", value);
    }
}
