package dev.undercurrent.cli;

import dev.undercurrent.filters.internal.fit.Fitted;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.YamlWriter;
import dev.undercurrent.serdes.internal.text.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What {@code fit} has found for one rule.
 *
 * @param rule the rule with its fitted parameters
 * @param series the names of the series that it was fitted to
 * @param results none if the file has no series for it. The first is the model's.
 */
record FitReport(Map<String, Object> rule, List<String> series, List<Fitted> results) {
    /** The findings, in lines for a person. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (Fitted fitted : results) {
            lines.add(fitted.summary());
            fitted.rows().forEach(row -> lines.add(describe(row)));
            fitted.warnings().forEach(warning -> lines.add("warning: " + warning));
        }
        return results.isEmpty() ? List.of("not fitted: the file has no series for this rule") : lines;
    }

    private static String describe(Fitted.Row row) {
        String value = String.format(Locale.ROOT, "%-18s %11.5g", row.name(), row.value());
        String error = String.format(
                Locale.ROOT,
                "   standard error %-9.2g 95%% from %.4g to %.4g",
                row.standardError(),
                row.lower(),
                row.upper());
        return Double.isNaN(row.standardError()) ? value : value + error;
    }

    /** The rule as an item of {@code series}, with the findings in comments. */
    String yaml() {
        return lines().stream()
                        .map(line -> "  # " + Words.printable(line) + "\n")
                        .collect(Collectors.joining())
                + YamlWriter.item(rule);
    }

    /** The findings as one line of JSON. A number that the data do not determine is null. */
    byte[] json() {
        Map<String, Object> parameters = new LinkedHashMap<>();
        results.stream()
                .flatMap(fitted -> fitted.rows().stream())
                .forEach(row -> parameters.put(row.name(), numbers(row)));
        Map<String, Object> report = new LinkedHashMap<>();
        report.put("match", rule.getOrDefault("match", "*"));
        report.put("series", series);
        report.put("parameters", parameters);
        results.stream().findFirst().ifPresent(model -> {
            model.logLikelihood().ifPresent(value -> report.put("logLikelihood", finite(value)));
            model.logEvidence().ifPresent(value -> report.put("logEvidence", finite(value)));
        });
        report.put(
                "warnings",
                results.stream().flatMap(fitted -> fitted.warnings().stream()).toList());
        report.put("rule", rule);
        return Json.bytes(report);
    }

    private static Map<String, Object> numbers(Fitted.Row row) {
        Map<String, Object> numbers = new LinkedHashMap<>();
        numbers.put("value", finite(row.value()));
        numbers.put("standardError", finite(row.standardError()));
        numbers.put("lower", finite(row.lower()));
        numbers.put("upper", finite(row.upper()));
        return numbers;
    }

    /** JSON has no infinity, and NaN is written as null. */
    private static double finite(double value) {
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
