package dev.undercurrent.filters.spec;

/** Returns whose log-variance reverts to the mean of a hidden regime. */
public final class SwitchingVolatilitySpec extends ModelSpec<SwitchingVolatilitySpec> {
    SwitchingVolatilitySpec() {}

    /** The long-run mean of the log-variance in each regime. */
    public SwitchingVolatilitySpec mu(double... values) {
        return with("mu", values);
    }

    /** The share of the state's distance from its mean that one step keeps. */
    public SwitchingVolatilitySpec phi(double value) {
        return with("phi", value);
    }

    /** The standard deviation of the state's noise in one step. */
    public SwitchingVolatilitySpec sigma(double value) {
        return with("sigma", value);
    }

    /** The probabilities of going from each regime (a row) to each (a column). */
    public SwitchingVolatilitySpec transition(double[]... rows) {
        return with("transition", rows);
    }

    /** The scale of a return when the log-variance is 0. */
    public SwitchingVolatilitySpec beta(double value) {
        return with("beta", value);
    }

    /** Makes the observation noise Student's t. */
    public SwitchingVolatilitySpec degreesOfFreedom(double value) {
        return with("degreesOfFreedom", value);
    }

    /** Adds the component {@code volatility}: the return's standard deviation over this many steps. */
    public SwitchingVolatilitySpec stepsPerYear(double value) {
        return with("stepsPerYear", value);
    }
}
