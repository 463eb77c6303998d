package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Marginal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What a fit found.
 *
 * @param section the section of the rule that it changes, {@code model} or {@code filter}
 * @param settings that section's new settings
 * @param logLikelihood the highest that was found
 * @param summary a line about the fit as a whole
 * @param warnings reasons to doubt it
 * @param interval the interval that it chose for the rule, if it chose one
 * @param logEvidence the log-density of the data under the prior, if tempering has found it
 */
public record Fitted(
        String section,
        Map<String, Object> settings,
        OptionalDouble logLikelihood,
        String summary,
        List<Row> rows,
        List<String> warnings,
        Optional<String> interval,
        OptionalDouble logEvidence) {
    Fitted(
            String section,
            Map<String, Object> settings,
            OptionalDouble logLikelihood,
            String summary,
            List<Row> rows,
            List<String> warnings) {
        this(section, settings, logLikelihood, summary, rows, warnings, Optional.empty(), OptionalDouble.empty());
    }

    Fitted at(IntervalChoice choice) {
        return new Fitted(
                section,
                settings,
                logLikelihood,
                summary + choice.interval().map(step -> "; a step is " + step).orElse(""),
                rows,
                Stream.concat(choice.warning().stream(), warnings.stream()).toList(),
                choice.interval(),
                logEvidence);
    }

    /** For learned weights or a chosen filter, which have no likelihood or errors to report. */
    static Fitted settingsOnly(String section, Map<String, Object> settings, String summary) {
        return new Fitted(section, settings, OptionalDouble.empty(), summary, List.of(), List.of());
    }

    /** One estimated number with its standard error and 95% interval, which are NaN if the data don't determine it. */
    public record Row(String name, double value, double standardError, double lower, double upper) {
        static Row undetermined(String name, double value) {
            return new Row(name, value, Double.NaN, Double.NaN, Double.NaN);
        }

        static Row of(String name, double value, Marginal posterior) {
            return new Row(name, value, posterior.sd(), posterior.lower(), posterior.upper());
        }
    }
}
