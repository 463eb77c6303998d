package dev.undercurrent.filters.spec;

/**
 * The matrices that a {@code switching-linear} model uses while it is in one regime. The state moves by x′ = F·x + c + N(0, Q),
 * and is observed as y = H·x + d + N(0, R).
 *
 * <p>Start with {@link Models#regime}, and pass the result to {@link SwitchingLinearSpec#regimes}. Set only what is particular
 * to this regime: any matrix that it leaves out is the model's own.
 */
public final class RegimeSpec extends Spec<RegimeSpec> {
    RegimeSpec() {}

    /** The matrix F of x′ = F·x + c + N(0, Q). */
    public RegimeSpec transition(double[]... rows) {
        return with("transition", rows);
    }

    /** Its c. */
    public RegimeSpec transitionOffset(double... values) {
        return with("transitionOffset", values);
    }

    /** Its Q. */
    public RegimeSpec processCovariance(double[]... rows) {
        return with("processCovariance", rows);
    }

    /** The matrix H of y = H·x + d + N(0, R). */
    public RegimeSpec observation(double[]... rows) {
        return with("observation", rows);
    }

    /** Its d. */
    public RegimeSpec observationOffset(double... values) {
        return with("observationOffset", values);
    }

    /** Its R. */
    public RegimeSpec noiseCovariance(double[]... rows) {
        return with("noiseCovariance", rows);
    }
}
