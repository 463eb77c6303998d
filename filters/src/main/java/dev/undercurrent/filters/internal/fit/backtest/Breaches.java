package dev.undercurrent.filters.internal.fit.backtest;

import dev.undercurrent.filters.internal.math.Normal;

/** How often outcomes fell beyond one quantile: under it up to the median, and over it otherwise. */
public final class Breaches {
    private final double probability;
    private long forecasts;
    private long breaches;
    private long tested;
    private long testedBreaches;

    Breaches(double probability) {
        this.probability = probability;
    }

    /** {@code apart} says that the forecast overlaps no earlier one that was tested. */
    void add(double quantile, double outcome, boolean apart) {
        int breach = (probability <= 0.5 ? outcome < quantile : outcome > quantile) ? 1 : 0;
        forecasts++;
        breaches += breach;
        if (apart) {
            tested++;
            testedBreaches += breach;
        }
    }

    /** Series may move together, so those of several are counted and not tested. */
    void pool(Breaches other) {
        forecasts += other.forecasts;
        breaches += other.breaches;
    }

    /** The share of breaches that a true quantile would have. */
    public double expected() {
        return Math.min(probability, 1 - probability);
    }

    public long count() {
        return breaches;
    }

    public double share() {
        return (double) breaches / (double) forecasts;
    }

    /** The number of forecasts in the test. Overlapping ones share their luck, so it takes only those that do not overlap. */
    public long tested() {
        return tested;
    }

    public long testedBreaches() {
        return testedBreaches;
    }

    /** The p-value of Kupiec's likelihood-ratio test that breaches come at the expected rate; NaN if none was tested. */
    public double kupiec() {
        if (tested == 0) {
            return Double.NaN;
        }
        double ratio = 2 * (term(testedBreaches, expected()) + term(tested - testedBreaches, 1 - expected()));
        // A χ² variable with one degree of freedom is the square of a normal one.
        return Math.min(1, 2 * Normal.cdf(-Math.sqrt(Math.max(0, ratio))));
    }

    private double term(long count, double share) {
        return count == 0 ? 0 : (double) count * StrictMath.log((double) count / (share * (double) tested));
    }
}
