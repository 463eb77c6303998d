package dev.undercurrent.filters.spec;

/** The returns of two assets, whose covariance follows two hidden factors. */
public final class TwoAssetVolatilitySpec extends ModelSpec<TwoAssetVolatilitySpec> {
    TwoAssetVolatilitySpec() {}

    /** The matrix that moves the factors. */
    public TwoAssetVolatilitySpec transition(double[]... rows) {
        return with("transition", rows);
    }

    /** The covariance of the factors' noise. */
    public TwoAssetVolatilitySpec processCovariance(double[]... rows) {
        return with("processCovariance", rows);
    }

    /** The returns' covariance when both factors are 0. */
    public TwoAssetVolatilitySpec baseCovariance(double[]... rows) {
        return with("baseCovariance", rows);
    }
}
