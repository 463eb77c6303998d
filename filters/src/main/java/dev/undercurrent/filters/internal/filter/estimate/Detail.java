package dev.undercurrent.filters.internal.filter.estimate;

/**
 * Which of the costly parts of a particle filter's estimates anyone will read.
 *
 * @param pit without it, the PIT value is found only where it may decide whether the track is lost
 */
public record Detail(boolean intervals, boolean pit) {
    /** The key under which a rule's entry holds it. It is no setting of the rule, and is not stored. */
    public static final String KEY = "output";

    public static final Detail ALL = new Detail(true, true);
    public static final Detail NONE = new Detail(false, false);
}
