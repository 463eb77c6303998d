package dev.undercurrent.filters.spec;

/** The model {@code auto-joint}. */
public final class AutoJointSpec extends ModelSpec<AutoJointSpec> {
    AutoJointSpec() {}

    /** Estimates also give the current covariance and correlations, in which a tick counts half after this many more. */
    public AutoJointSpec covariance(int halfLife) {
        return with("covariance", true).with("halfLife", halfLife);
    }
}
