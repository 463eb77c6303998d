package dev.undercurrent.filters.spec;

/** A target at nearly constant velocity, seen from the origin as a range and a bearing. */
public final class RangeBearingSpec extends ModelSpec<RangeBearingSpec> {
    RangeBearingSpec() {}

    /** The standard deviation of the velocity's change in one step. */
    public RangeBearingSpec processSd(double value) {
        return with("processSd", value);
    }

    /** The standard deviation of a range. */
    public RangeBearingSpec rangeSd(double value) {
        return with("rangeSd", value);
    }

    /** The standard deviation of a bearing, in radians. */
    public RangeBearingSpec bearingSd(double value) {
        return with("bearingSd", value);
    }

    /** The prior means of x, y, vx and vy. */
    public RangeBearingSpec initialMean(double... values) {
        return with("initialMean", values);
    }

    /** Their prior standard deviations. */
    public RangeBearingSpec initialSd(double... values) {
        return with("initialSd", values);
    }
}
