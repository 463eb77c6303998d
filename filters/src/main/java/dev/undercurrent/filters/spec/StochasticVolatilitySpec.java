package dev.undercurrent.filters.spec;

/** Returns with a mean-reverting log-variance. */
public final class StochasticVolatilitySpec extends ModelSpec<StochasticVolatilitySpec> {
    StochasticVolatilitySpec() {}

    /** The state's long-run mean. */
    public StochasticVolatilitySpec mu(double value) {
        return with("mu", value);
    }

    /** The share of the state's distance from its mean that one step keeps. */
    public StochasticVolatilitySpec phi(double value) {
        return with("phi", value);
    }

    /** The standard deviation of the state's noise in one step. */
    public StochasticVolatilitySpec sigma(double value) {
        return with("sigma", value);
    }

    /** The leverage: the correlation of a return with the next change of the log-variance. */
    public StochasticVolatilitySpec rho(double value) {
        return with("rho", value);
    }

    /** The scale of a return when the log-variance is 0. */
    public StochasticVolatilitySpec beta(double value) {
        return with("beta", value);
    }

    /** Makes the observation noise Student's t. */
    public StochasticVolatilitySpec degreesOfFreedom(double value) {
        return with("degreesOfFreedom", value);
    }

    /** Skews the observation noise, from −1 to 1. Below 0, large falls are more common than large rises. */
    public StochasticVolatilitySpec skew(double value) {
        return with("skew", value);
    }

    /** The mean of a return. */
    public StochasticVolatilitySpec drift(double value) {
        return with("drift", value);
    }

    /** Adds the component {@code volatility}: the return's standard deviation over this many steps. */
    public StochasticVolatilitySpec stepsPerYear(double value) {
        return with("stepsPerYear", value);
    }

    /** Makes a return's variance grow with the gap that it spans. The rule then needs an interval. */
    public StochasticVolatilitySpec scaleByGap(boolean value) {
        return with("scaleByGap", value);
    }
}
