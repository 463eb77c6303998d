package dev.undercurrent.filters.internal.filter.summary;

import java.util.function.DoubleUnaryOperator;

/** Integrates the probability that a value passes a bound by more than some distance, which gives the distance that is expected. */
final class TailArea {
    /** Each panel is this much wider than the last, which follows both a normal tail and a power law. */
    private static final double GROWTH = 1.25;

    /** The first panel is halved until the probability keeps this share across it. */
    private static final double KEPT = 0.7;

    /** The sum ends when the probability times the distance, which is about what is left of it, is this share of it. */
    private static final double TOLERANCE = 1e-5;

    /** So many panels reach 1e11 times the first's width. A tail that is still open there is taken to have no mean. */
    private static final int MAX_PANELS = 110;

    private static final int MAX_HALVINGS = 30;

    /** The two nodes of Gauss's rule lie this share of a panel from its middle. */
    private static final double NODE = 0.5 / Math.sqrt(3);

    private TailArea() {}

    /**
     * The integral of {@code beyond} from 0 on, or NaN if it does not settle.
     *
     * @param spread roughly the distance over which it falls
     * @param whole whether it changes only at whole distances, where the panels then end
     */
    static double of(DoubleUnaryOperator beyond, double spread, boolean whole) {
        double width = spread / 4;
        double first = beyond.applyAsDouble(0);
        for (int k = 0; k < MAX_HALVINGS && beyond.applyAsDouble(width) < KEPT * first; k++) {
            width /= 2;
        }
        double area = 0;
        double distance = 0;
        for (int panel = 0; panel < MAX_PANELS; panel++) {
            double span = whole ? Math.max(1, Math.floor(width)) : width;
            double far = beyond.applyAsDouble(distance + (0.5 + NODE) * span);
            area += span * (beyond.applyAsDouble(distance + (0.5 - NODE) * span) + far) / 2;
            distance += span;
            if (!(far * distance > TOLERANCE * area)) {
                return area;
            }
            width = GROWTH * (whole ? Math.max(1, width) : width);
        }
        return Double.NaN;
    }
}
