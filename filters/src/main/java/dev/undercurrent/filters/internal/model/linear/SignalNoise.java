package dev.undercurrent.filters.internal.model.linear;

/** How one observed value depends on a signal that is normal, with the given mean and variance. */
public interface SignalNoise {
    /** What a value says of the signal, in the form of a reading with normal noise that says the same.
     *
     * @param logDensity that of the value itself, under the prediction
     * @param innovation how far that reading lies above the signal's mean
     * @param variance its noise's variance, which is negative for a value that adds to the doubt
     */
    record Evidence(double logDensity, double innovation, double variance) {
        /** A reading that changes the signal's variance by less than this share is taken to change it by that much. */
        private static final double LEAST_CHANGE = 1e-12;

        /** The reading that shifts a signal's mean, and takes its variance from {@code before} to {@code after}. */
        public static Evidence matching(double logDensity, double before, double shift, double after) {
            double gain = 1 - after / before;
            gain = Math.abs(gain) < LEAST_CHANGE ? LEAST_CHANGE : gain;
            return new Evidence(logDensity, shift / gain, after / gain);
        }
    }

    record Moments(double mean, double variance) {}

    default boolean isNormal() {
        return false;
    }

    Evidence weigh(double y, double mean, double variance);

    /** This noise for a signal of whose variance so much is still due to a diffuse prior. */
    default SignalNoise whileUnknown(double priorVariance) {
        return this;
    }

    /** P(Y ≤ value) if {@code side} is 1, and P(Y &gt; value) if it is −1. */
    double tail(double value, int side, double mean, double variance);

    /** The moments of the observed value. */
    Moments predicted(double mean, double variance);
}
