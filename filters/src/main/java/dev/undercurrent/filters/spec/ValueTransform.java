package dev.undercurrent.filters.spec;

/** What is done to a tick's value before the model sees it. */
public enum ValueTransform {
    /** Nothing. */
    NONE,
    /** Its logarithm is taken. */
    LOG,
    /** The last value is subtracted. */
    DIFFERENCE,
    /** The logarithm of its ratio to the last value is taken. */
    LOG_RETURN,
    /** A counter's increase is divided by the gap, in intervals. A fall is taken as a restart. */
    RATE,
    /** It is a direction in degrees, for which 359 and 1 are neighbours. */
    ANGLE
}
