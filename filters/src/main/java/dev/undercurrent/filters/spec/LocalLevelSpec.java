package dev.undercurrent.filters.spec;

/** A random walk seen through noise. */
public final class LocalLevelSpec extends ModelSpec<LocalLevelSpec> {
    LocalLevelSpec() {}

    /** The standard deviation of the state's own noise in one step. */
    public LocalLevelSpec processSd(double value) {
        return with("processSd", value);
    }

    /** The standard deviation of the observation noise. */
    public LocalLevelSpec noiseSd(double value) {
        return with("noiseSd", value);
    }

    /** Makes the observation noise Student's t. */
    public LocalLevelSpec degreesOfFreedom(double value) {
        return with("degreesOfFreedom", value);
    }

    /** The prior's mean. By default it is the first value. */
    public LocalLevelSpec initialMean(double value) {
        return with("initialMean", value);
    }

    /** The prior's standard deviation. */
    public LocalLevelSpec initialSd(double value) {
        return with("initialSd", value);
    }
}
