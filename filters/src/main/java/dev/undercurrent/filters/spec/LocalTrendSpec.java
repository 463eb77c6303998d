package dev.undercurrent.filters.spec;

/** A level with a wandering slope, seen through noise. */
public final class LocalTrendSpec extends ModelSpec<LocalTrendSpec> {
    LocalTrendSpec() {}

    /** The standard deviation of the state's own noise in one step. */
    public LocalTrendSpec processSd(double value) {
        return with("processSd", value);
    }

    /** The standard deviation of the observation noise. */
    public LocalTrendSpec noiseSd(double value) {
        return with("noiseSd", value);
    }

    /** Makes the observation noise Student's t. */
    public LocalTrendSpec degreesOfFreedom(double value) {
        return with("degreesOfFreedom", value);
    }

    /** The prior's mean. By default it is the first value. */
    public LocalTrendSpec initialMean(double value) {
        return with("initialMean", value);
    }

    /** The prior's standard deviation. */
    public LocalTrendSpec initialSd(double value) {
        return with("initialSd", value);
    }

    /** The standard deviation of the slope's change in one step. */
    public LocalTrendSpec slopeSd(double value) {
        return with("slopeSd", value);
    }

    /** The prior mean of the slope. */
    public LocalTrendSpec initialSlope(double value) {
        return with("initialSlope", value);
    }

    /** Its prior standard deviation. */
    public LocalTrendSpec initialSlopeSd(double value) {
        return with("initialSlopeSd", value);
    }
}
