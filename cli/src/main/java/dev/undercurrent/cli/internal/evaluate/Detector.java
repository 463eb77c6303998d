package dev.undercurrent.cli.internal.evaluate;

/**
 * One way of raising incidents, which is a row of the scores.
 *
 * @param name that of the configuration, or {@link #Z_SCORE}
 * @param setting the sensitivity, or the z-score's threshold. It is NaN for a configuration whose rules have different ones.
 */
record Detector(String name, double setting, Role role) {
    static final String Z_SCORE = "z-score";

    /** Where it comes from. */
    enum Role {
        /** A configuration as it is. */
        CONFIGURED,
        /** A configuration with another sensitivity. */
        TRIED,
        /** The z-score. */
        BASELINE
    }

    static Detector zScore(double threshold) {
        return new Detector(Z_SCORE, threshold, Role.BASELINE);
    }

    boolean isBaseline() {
        return role == Role.BASELINE;
    }
}
