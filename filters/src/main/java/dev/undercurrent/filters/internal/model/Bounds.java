package dev.undercurrent.filters.internal.model;

/** The least and the greatest that a value can be. Either may be infinite. */
public record Bounds(double low, double high) {
    public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    public static final Bounds NOT_NEGATIVE = new Bounds(0, Double.POSITIVE_INFINITY);

    /** The nearest value within them. */
    public double confine(double value) {
        return value < low ? low : value > high ? high : value;
    }

    /** The bounds of a sum of that many values. */
    public Bounds times(int count) {
        return new Bounds(low * count, high * count);
    }
}
