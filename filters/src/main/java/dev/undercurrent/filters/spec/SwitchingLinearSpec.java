package dev.undercurrent.filters.spec;

/** A linear model whose matrices follow a hidden Markov chain. */
public final class SwitchingLinearSpec extends ModelSpec<SwitchingLinearSpec> {
    SwitchingLinearSpec() {}

    /** The matrix F of x′ = F·x + c + N(0, Q). */
    public SwitchingLinearSpec transition(double[]... rows) {
        return with("transition", rows);
    }

    /** Its c. */
    public SwitchingLinearSpec transitionOffset(double... values) {
        return with("transitionOffset", values);
    }

    /** Its Q. */
    public SwitchingLinearSpec processCovariance(double[]... rows) {
        return with("processCovariance", rows);
    }

    /** The matrix H of y = H·x + d + N(0, R). */
    public SwitchingLinearSpec observation(double[]... rows) {
        return with("observation", rows);
    }

    /** Its d. */
    public SwitchingLinearSpec observationOffset(double... values) {
        return with("observationOffset", values);
    }

    /** Its R. */
    public SwitchingLinearSpec noiseCovariance(double[]... rows) {
        return with("noiseCovariance", rows);
    }

    /** The names of the state's components. */
    public SwitchingLinearSpec components(String... names) {
        return with("components", names);
    }

    /** The prior's mean. */
    public SwitchingLinearSpec initialMean(double... values) {
        return with("initialMean", values);
    }

    /** The prior's covariance, which is needed unless the state is stationary. */
    public SwitchingLinearSpec initialCovariance(double[]... rows) {
        return with("initialCovariance", rows);
    }

    /** The probabilities of going from each regime (a row) to each (a column). */
    public SwitchingLinearSpec switching(double[]... rows) {
        return with("switching", rows);
    }

    /** The regimes. Each inherits from the model the matrices that it leaves out. */
    public SwitchingLinearSpec regimes(RegimeSpec... values) {
        return with("regimes", values);
    }
}
