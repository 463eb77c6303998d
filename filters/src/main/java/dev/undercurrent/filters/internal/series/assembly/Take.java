package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.settings.Settings;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One number that a window makes from its values.
 *
 * @param label the word that names it, such as {@code mean} or {@code p99}
 * @param probability that of a percentile, or NaN
 */
record Take(String label, Kind kind, double probability) {
    enum Kind {
        FIRST,
        LAST,
        MIN,
        MAX,
        MEAN,
        SUM,
        COUNT,
        SHARE,
        PERCENTILE
    }

    /** What a message says that the word must be. */
    static final String RULE =
            "be first, last, min, max, mean, sum, count, share, or a percentile below 100 such as p50, p99 or p99.9";

    private static final Pattern PERCENTILE = Pattern.compile("p(\\d\\d?(?:\\.\\d{1,6})?)");

    static Optional<Take> parse(String label) {
        Matcher percent = PERCENTILE.matcher(label);
        if (percent.matches()) {
            double probability =
                    new BigDecimal(percent.group(1)).movePointLeft(2).doubleValue();
            return Optional.of(new Take(label, Kind.PERCENTILE, probability));
        }
        return Stream.of(Kind.values())
                .filter(kind -> kind != Kind.PERCENTILE && Settings.nameOf(kind).equals(label))
                .findAny()
                .map(kind -> new Take(label, kind, Double.NaN));
    }
}
