package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.fit.Fitted;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a {@link Fitter} found. Immutable. */
public final class Fit {
    /**
     * One estimated number. Its error and its bounds are NaN if the data don't determine it.
     *
     * @param value the estimate
     * @param standardError its standard error, or its posterior standard deviation
     * @param lower the lower end of its 95% interval
     * @param upper the upper end
     */
    public record Parameter(double value, double standardError, double lower, double upper) {}

    private final Rule rule;
    private final Map<String, Parameter> parameters = new LinkedHashMap<>();
    private final Fitted model;
    private final String summary;
    private final List<String> warnings;
    private final List<RejectedTick> rejected;

    /** The first of the results is the model's. */
    Fit(Rule rule, List<Fitted> results, List<RejectedTick> rejected) {
        this.rule = rule;
        this.rejected = List.copyOf(rejected);
        model = results.get(0);
        for (Fitted.Row row : model.rows()) {
            parameters.put(row.name(), new Parameter(row.value(), row.standardError(), row.lower(), row.upper()));
        }
        summary = results.stream().map(Fitted::summary).collect(Collectors.joining("; "));
        Stream<String> unused = rejected.stream()
                .limit(1)
                .map(first -> rejected.size() + " of the ticks were rejected, and played no part. For the first, "
                        + first.rejection().message());
        warnings = Stream.concat(unused, results.stream().flatMap(result -> result.warnings().stream()))
                .toList();
    }

    /** The rule with the fitted parameters, ready to run. */
    public Rule rule() {
        return rule;
    }

    /** Each number that was estimated, by a name such as {@code phi} or {@code transition[0][1]}. A network's weights are not listed. */
    public Map<String, Parameter> parameters() {
        return Collections.unmodifiableMap(parameters);
    }

    /** The highest log-likelihood, without the first value's if the model starts at that. A network's fit has none. */
    public OptionalDouble logLikelihood() {
        return model.logLikelihood();
    }

    /** After {@link Fitter#tempered}, the log-density of the data under the prior. Of two models on the same ticks, the higher is the better supported. */
    public OptionalDouble logEvidence() {
        return model.logEvidence();
    }

    /** Reasons to doubt the fit, each a sentence for a person. */
    public List<String> warnings() {
        return warnings;
    }

    /** The ticks that a series would reject, which played no part. */
    public List<RejectedTick> rejected() {
        return rejected;
    }

    /** A line about the fit as a whole. */
    @Override
    public String toString() {
        return summary;
    }
}
