package dev.undercurrent.filters.internal.math;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoublePredicate;

/** The values that a number may take, with the words that say so. */
public record Range(DoublePredicate test, String words) {
    private static final Map<List<Double>, Range> BETWEEN = new ConcurrentHashMap<>();
    /** Settings stay below this magnitude so that their squares and products cannot overflow. */
    private static final double LARGEST = 1e50;

    public static final Range ANY = new Range(x -> Math.abs(x) <= LARGEST, "be a number between -1e50 and 1e50");
    public static final Range POSITIVE =
            new Range(x -> x >= 1 / LARGEST && x <= LARGEST, "be above 0 (from 1e-50 to 1e50)");
    public static final Range NOT_NEGATIVE = new Range(x -> x >= 0 && x <= LARGEST, "be 0 or more (up to 1e50)");

    /** The nearest number to a positive one that is {@link #POSITIVE}. */
    public static double keptPositive(double number) {
        return Math.max(1 / LARGEST, Math.min(number, LARGEST));
    }

    /** From {@code low} to {@code high}, both included. */
    public static Range between(double low, double high) {
        return BETWEEN.computeIfAbsent(
                List.of(low, high),
                bounds ->
                        new Range(x -> x >= low && x <= high, "be a number from " + plain(low) + " to " + plain(high)));
    }

    /** Strictly between two bounds, either of which may be infinite. */
    public static Range strictlyBetween(double low, double high) {
        String bounds = (Double.isFinite(low) ? " above " + plain(low) : "")
                + (Double.isFinite(high - low) ? " and" : "")
                + (Double.isFinite(high) ? " below " + plain(high) : "");
        return bounds.isEmpty()
                ? ANY
                : new Range(x -> x > low && x < high && Math.abs(x) <= LARGEST, "be a number" + bounds);
    }

    /** Strictly between −1 and 1, for the stated reason. */
    public static Range withinUnit(String reason) {
        return new Range(x -> Math.abs(x) < 1, "lie between -1 and 1 " + reason);
    }

    private static String plain(double number) {
        return Math.abs(number) > 1e15
                ? String.valueOf(number)
                : BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
