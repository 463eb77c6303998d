package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Range;
import java.util.function.Predicate;

/**
 * Decides which observations a filter may use.
 *
 * @param minTail the one-sided tail probability below which a value is refused, or 0
 * @param resetAfter how many refusals in a row make the next one restart the series
 */
public record Outliers(double minTail, int resetAfter) implements Predicate<Report> {
    /** Refuses only what no arithmetic could use. A long run of that means that the state is wrong, not the values. */
    public static final Outliers OFF = new Outliers(0, 10);

    private static final double USUAL_THRESHOLD = 6;
    private static final int USUAL_RESET_AFTER = 5;

    /** The gate of a rule whose section {@code outliers} is empty. */
    public static final Outliers USUAL = new Outliers(Normal.cdf(-USUAL_THRESHOLD), USUAL_RESET_AFTER);

    /** Below this, doubles are more than 1 apart and log-weights can't be compared: the likelihood is as good as zero. */
    private static final double MIN_LOG_PREDICTIVE = -0x1p53;

    private static final Range THRESHOLD = new Range(
            x -> (x >= 1 && x <= 30) || (x >= 1e-190 && x < 0.5),
            "be a number of standard deviations from 1 to 30, or a probability such as 1e-6");

    public static Outliers from(Settings rule) {
        if (!rule.has("outliers")) {
            return OFF;
        }
        Settings settings = rule.section("outliers");
        double threshold = settings.number("threshold", THRESHOLD, USUAL_THRESHOLD);
        return new Outliers(
                threshold >= 1 ? Normal.cdf(-threshold) : threshold / 2,
                settings.integer("resetAfter", 1, Integer.MAX_VALUE, USUAL_RESET_AFTER));
    }

    @Override
    public boolean test(Report report) {
        return report.logPredictive > MIN_LOG_PREDICTIVE
                && report.logPredictive < Double.POSITIVE_INFINITY
                && report.tail >= minTail;
    }
}
