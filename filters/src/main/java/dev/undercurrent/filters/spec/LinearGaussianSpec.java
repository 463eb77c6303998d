package dev.undercurrent.filters.spec;

/** Any linear model with normal noise. */
public final class LinearGaussianSpec extends ModelSpec<LinearGaussianSpec> {
    LinearGaussianSpec() {}

    /** The matrix F of x′ = F·x + c + N(0, Q). */
    public LinearGaussianSpec transition(double[]... rows) {
        return with("transition", rows);
    }

    /** Its c. */
    public LinearGaussianSpec transitionOffset(double... values) {
        return with("transitionOffset", values);
    }

    /** Its Q. */
    public LinearGaussianSpec processCovariance(double[]... rows) {
        return with("processCovariance", rows);
    }

    /** The matrix H of y = H·x + d + N(0, R). */
    public LinearGaussianSpec observation(double[]... rows) {
        return with("observation", rows);
    }

    /** Its d. */
    public LinearGaussianSpec observationOffset(double... values) {
        return with("observationOffset", values);
    }

    /** Its R. */
    public LinearGaussianSpec noiseCovariance(double[]... rows) {
        return with("noiseCovariance", rows);
    }

    /** The names of the state's components. */
    public LinearGaussianSpec components(String... names) {
        return with("components", names);
    }

    /** The prior's mean. */
    public LinearGaussianSpec initialMean(double... values) {
        return with("initialMean", values);
    }

    /** The prior's covariance, which is needed unless the state is stationary. */
    public LinearGaussianSpec initialCovariance(double[]... rows) {
        return with("initialCovariance", rows);
    }

    /** The matrix B by which x′ gains B·u, with a column for each of the tick's inputs u. */
    public LinearGaussianSpec control(double[]... rows) {
        return with("control", rows);
    }
}
