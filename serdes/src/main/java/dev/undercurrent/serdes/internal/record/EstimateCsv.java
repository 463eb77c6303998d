package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.text.Csv;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates as CSV: a column for each JSON field that any of the rules can give, named by its path. */
public final class EstimateCsv {
    private static final List<String> MARGINAL = List.of("mean", "sd", "lower", "upper", "mcError");

    private final List<String> columns = new ArrayList<>(List.of("series", "step", "time", "status", "lostTrack"));

    public EstimateCsv(List<Rule> rules) {
        int observed = rules.stream().mapToInt(Rule::observationSize).max().orElse(0);
        addIndexed("observed", observed);
        addState("state", rules.stream());
        columns.addAll(List.of("ess", "logLikelihood", "logLikelihoodMcError", "logPredictive"));
        addIndexed("pit", observed);
        addIndexed("regimes", rules.stream().mapToInt(Rule::regimes).max().orElse(0));
        rules.stream()
                .flatMap(rule -> rule.statistics().stream())
                .distinct()
                .forEach(name -> columns.add("statistics." + name));
        if (rules.stream().anyMatch(rule -> rule.lag() > 0)) {
            columns.addAll(List.of("smoothed.step", "smoothed.time"));
            addState("smoothed.state", rules.stream().filter(rule -> rule.lag() > 0));
        }
    }

    private void addIndexed(String field, int count) {
        IntStream.range(0, count).forEach(index -> columns.add(field + "." + index));
    }

    private void addState(String field, Stream<Rule> rules) {
        rules.flatMap(rule -> rule.components().stream())
                .distinct()
                .forEach(component -> MARGINAL.forEach(part -> columns.add(field + "." + component + "." + part)));
    }

    public String header() {
        return Csv.line(columns);
    }

    public String row(Estimate estimate) {
        Map<String, String> fields;
        try {
            fields = EstimateJson.flatten(EstimateJson.write(estimate));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        fields.computeIfPresent("series", (field, name) -> Csv.text(name));
        return Csv.line(
                columns.stream().map(column -> fields.getOrDefault(column, "")).toList());
    }
}
