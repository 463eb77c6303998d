package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;

/** What a filter says about past steps. */
public final class SmoothingSpec extends Spec<SmoothingSpec> {
    SmoothingSpec() {}

    /** The ways of drawing predecessors. */
    public enum Kernel {
        /** A Metropolis chain that starts at the parent, in O(N). */
        METROPOLIS,
        /** Exact draws by rejection. */
        REJECTION,
        /** All predecessors, in O(N²). */
        EXACT
    }

    /** Backward sampling, for particle filters. */
    public static SmoothingSpec paris() {
        return new SmoothingSpec().with("type", "paris");
    }

    /** The filter's own recursion, for filters without particles. */
    public static SmoothingSpec exact() {
        return new SmoothingSpec().with("type", "exact");
    }

    /** No smoothing. */
    public static SmoothingSpec none() {
        return new SmoothingSpec().with("type", "none");
    }

    /** Adds the state this many steps back to each estimate. */
    public SmoothingSpec lag(int value) {
        return with(RuleKeys.SMOOTHING_LAG, value);
    }

    /** How a particle filter draws predecessors. */
    public SmoothingSpec kernel(Kernel value) {
        return with("kernel", value);
    }

    /** How many it draws for each particle. */
    public SmoothingSpec draws(int value) {
        return with(RuleKeys.SMOOTHING_DRAWS, value);
    }

    /** Below 1, older steps count less in the statistics. */
    public SmoothingSpec forgetting(double value) {
        return with(RuleKeys.FORGETTING, value);
    }
}
