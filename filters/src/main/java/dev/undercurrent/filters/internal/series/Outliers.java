package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Normal;
import java.util.Map;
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

    /** The gate of a rule whose section {@code outliers} is empty. */
    public static final Outliers USUAL = read(new Settings(Map.of()));

    /** Below this, doubles are more than 1 apart and log-weights can't be compared: the likelihood is as good as zero. */
    private static final double MIN_LOG_PREDICTIVE = -0x1p53;

    public static Outliers from(Settings rule) {
        return rule.has(RuleKeys.OUTLIERS) ? read(rule.section(RuleKeys.OUTLIERS)) : OFF;
    }

    private static Outliers read(Settings section) {
        double threshold = section.get(RuleKeys.THRESHOLD);
        return new Outliers(threshold >= 1 ? Normal.cdf(-threshold) : threshold / 2, section.get(RuleKeys.RESET_AFTER));
    }

    @Override
    public boolean test(Report report) {
        return report.logPredictive > MIN_LOG_PREDICTIVE
                && report.logPredictive < Double.POSITIVE_INFINITY
                && report.tail >= minTail;
    }
}
