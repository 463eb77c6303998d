package dev.undercurrent.filters.spec;

import java.util.List;

/** The model {@code auto-joint}. */
public final class AutoJointSpec extends ModelSpec<AutoJointSpec> {
    AutoJointSpec() {}

    /** The names of the values, which are those of the state's components, and of the values to blame. */
    public AutoJointSpec values(String... names) {
        return with("values", List.of(names));
    }

    /** The ticks after which one counts half as much in the reported covariance. The default is 100. */
    public AutoJointSpec halfLife(int ticks) {
        return with("halfLife", ticks);
    }

    /** Whether estimates also give the current covariance and correlations. */
    public AutoJointSpec covariance(boolean reported) {
        return with("covariance", reported);
    }
}
