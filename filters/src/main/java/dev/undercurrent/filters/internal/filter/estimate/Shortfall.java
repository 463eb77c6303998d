package dev.undercurrent.filters.internal.filter.estimate;

/**
 * One tail of a predicted value.
 *
 * @param quantile where the tail starts
 * @param mean the mean of the values in it, or NaN if it is too heavy to have one
 */
public record Shortfall(double quantile, double mean) {
    /** 1 if the tail at this probability is the lower one, and −1 if it is the upper. */
    public static int side(double probability) {
        return probability <= 0.5 ? 1 : -1;
    }

    /** The tail at a probability, given the expected distance by which a value passes its quantile, which is 0 for one that does not. */
    public static Shortfall of(double probability, double quantile, double excess) {
        return new Shortfall(quantile, quantile - side(probability) * excess / share(probability));
    }

    /** The expected distance that {@link #of} takes. */
    public double excess(double probability) {
        return Math.abs(mean - quantile) * share(probability);
    }

    private static double share(double probability) {
        return Math.min(probability, 1 - probability);
    }
}
