package dev.undercurrent.filters.internal.fit;

import java.util.List;
import java.util.Map;

/**
 * What a fit found.
 *
 * @param section the section of the rule that it changes, {@code model} or {@code filter}
 * @param settings that section's new settings
 * @param summary a line about the fit as a whole
 * @param warnings reasons to doubt it
 */
public record Fitted(
        String section, Map<String, Object> settings, String summary, List<Row> rows, List<String> warnings) {
    /** One estimated number with its standard error and 95% interval, which are NaN if the data don't determine it. */
    public record Row(String name, double value, double standardError, double lower, double upper) {}
}
