package dev.undercurrent.filters.spec;

import java.util.Map;

/** One regime of a {@link SwitchingLinearSpec}. */
public final class RegimeSpec extends Spec<RegimeSpec> {
    RegimeSpec(Map<String, Object> settings) {
        super(settings, RegimeSpec::new);
    }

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
